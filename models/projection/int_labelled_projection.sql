{{ config(tags=['marts']) }}
-- Every projected total with its labels. It lacks what its base year's burden lacks.
-- The people that a scenario gains lack what the deaths that it averts lack.
with gaps as (
    select distinct
        gaps.place_year_id,
        gaps.cause_id as gap_cause_id,
        gaps.measure as gap_measure,
        gaps.gap,
        targets.sex
    from {{ ref('int_total_gaps') }} as gaps
    left join {{ ref('int_targets') }} as targets using (target_id)
    where gaps.gap != 'ages' or targets.age = 'All ages'
),

age_gaps as (
    select * from gaps
    where gap = 'ages'
),

cause_gaps as (
    select * exclude (sex) from gaps
    where gap = 'causes'
),

pair_gaps as (
    select * exclude (sex) from gaps
    where gap = 'pair'
),

estimates as (
    select
        *,
        measure = 'Population' and scenario_id > 0 as is_gain,
        if(is_gain, {{ root_id('stg_causes', 'cause_id') }}, cause_id) as gap_cause_id,
        if(is_gain, 'Deaths', measure) as gap_measure
    from {{ ref('int_projected_estimates') }}
),

totals as (
    select
        estimates.* exclude (is_gain, gap_cause_id, gap_measure),
        age_gaps.gap is not null as lacks_ages,
        cause_gaps.gap is not null or (pair_gaps.gap is not null and estimates.scenario_id > 0) as lacks_causes
    from estimates
    left join age_gaps using (place_year_id, gap_cause_id, gap_measure, sex)
    left join cause_gaps using (place_year_id, gap_cause_id, gap_measure)
    left join pair_gaps using (place_year_id, gap_cause_id, gap_measure)
)

select
    coalesce(scenarios.scenario, projection.baseline) as scenario,
    places.location,
    places.iso3,
    places.location_level,
    totals.* exclude (projected_year),
    totals.projected_year as year,
    {{ lacks_label('totals', 'places') }} as lacks
from totals
inner join {{ ref('int_place_years') }} as places using (place_year_id)
left join {{ ref('int_scenarios') }} as scenarios using (scenario_id)
cross join {{ ref('int_projection') }} as projection
