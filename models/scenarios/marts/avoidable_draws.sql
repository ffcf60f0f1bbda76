{{ config(materialized='view') }}
select
    scenarios.scenario,
    avoidable.* exclude (scenario_id, is_standardised)
from {{ ref('int_labelled_draws') }} as avoidable
inner join {{ ref('int_scenarios') }} as scenarios on avoidable.scenario_id = scenarios.scenario_id
where avoidable.scenario_id > 0 and not avoidable.is_standardised
