{{ config(materialized='view') }}
-- Apart from the numbers' draws, so that no sum can mix the two.
select * exclude (scenario_id, is_standardised, age) from {{ ref('int_labelled_draws') }}
where scenario_id = 0 and is_standardised
