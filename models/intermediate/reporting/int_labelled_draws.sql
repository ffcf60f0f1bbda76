{{ config(materialized='view', tags=['marts']) }}
-- The kept draws, with their labels. Age-standardised ones are rates, and the others numbers.
select
    kept.scenario_id,
    targets.is_standardised,
    places.location,
    places.iso3,
    places.year,
    targets.sex,
    targets.age,
    risks.risk,
    causes.cause,
    cast(kept.measure as varchar) as measure,
    kept.draws,
    {{ is_simulated() }}
from {{ ref('int_kept_draws') }} as kept
inner join {{ ref('int_place_years') }} as places on kept.place_year_id = places.place_year_id
inner join {{ ref('int_targets') }} as targets on kept.target_id = targets.target_id
inner join {{ ref('stg_risks') }} as risks on kept.risk_id = risks.risk_id
inner join {{ ref('stg_causes') }} as causes on kept.cause_id = causes.cause_id
