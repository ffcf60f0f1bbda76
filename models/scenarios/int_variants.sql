-- The other exposures that each computed place's burden is held against. A reported variant is a scenario in the
-- place's own year. A projected one is a scenario in a later year, on top of the forecast that is its `basis`.
-- `coverage` is the share of people who have it: the rest keep their own exposure.
-- `variant_id` is 10000 x `scenario_id`, plus the year if it is projected.
with scenarios as (
    select * from {{ ref('int_scenarios') }}
),

years as (
    select
        scenario,
        year
    from {{ ref('int_scenario_rows') }}
    union
    select
        scenario,
        null as year
    from {{ source('raw', 'scenario_rules') }}
),

reported as (
    select
        places.place_year_id,
        scenarios.scenario_id * 10000 as variant_id,
        scenarios.scenario_id,
        places.year as exposure_year,
        {{ phased_in('scenarios', 'places.year') }} as coverage,
        true as is_reported
    from {{ ref('int_place_years') }} as places
    cross join scenarios
    where
        places.is_computed
        and exists (
            select 1 from years
            where years.scenario = scenarios.scenario and coalesce(years.year = places.year, true)
        )
)

select * from reported
union all by name
select
    *,
    scenario_id * 10000 + exposure_year as variant_id,
    1 as coverage,
    false as is_reported
from {{ ref('int_projected_variants') }}
