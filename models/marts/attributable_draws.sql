{{ config(materialized='view', post_hook=['{{ create_draw_functions() }}']) }}
select * exclude (scenario_id, is_standardised) from {{ ref('int_labelled_draws') }}
where scenario_id = 0 and not is_standardised
