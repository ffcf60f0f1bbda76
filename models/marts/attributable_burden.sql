{{ config(materialized='view') }}
select * exclude (scenario_id) from {{ ref('int_labelled_totals') }}
where scenario_id = 0
