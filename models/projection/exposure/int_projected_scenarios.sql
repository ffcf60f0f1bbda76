-- The scenarios that bear on the projection, with the share of people who have each in each year.
-- A policy starts after the base year, which is as it was observed.
with projection as (
    select * from {{ ref('int_projection') }}
),

in_force as (
    select scenario from {{ source('raw', 'scenario_rules') }}
    union
    select supplied.scenario
    from {{ ref('int_scenario_rows') }} as supplied
    inner join projection on coalesce(supplied.year between projection.base_year and projection.last_year, true)
)

select
    scenarios.scenario_id,
    case scenarios.scenario
        when projection.baseline then 'baseline'
        when projection.distal then 'distal'
        else 'policy'
    end as role,
    list_transform(
        generate_series(projection.base_year, projection.last_year), lambda later: {{ phased_in('scenarios', 'later') }}
    ) as coverages
from {{ ref('int_scenarios') }} as scenarios
semi join in_force using (scenario)
cross join projection
