{{ config(materialized='view') }}
with people as (
    select
        place_year_id,
        scenario_id,
        year,
        sex,
        number as population,
        baseline_number as baseline_population
    from {{ ref('int_labelled_projection') }}
    where measure = 'Population' and age_start = 0 and age_end = 125
)

select
    totals.scenario,
    totals.location,
    totals.iso3,
    totals.year,
    totals.sex,
    causes.cause,
    totals.measure,
    totals.number,
    totals.number_lower,
    totals.number_upper,
    totals.baseline_number,
    totals.averted,
    totals.averted_lower,
    totals.averted_upper,
    totals.cumulative_averted,
    totals.cumulative_averted_lower,
    totals.cumulative_averted_upper,
    people.population,
    people.baseline_population,
    totals.lacks is null as is_complete,
    totals.lacks,
    totals.location_level,
    causes.cause_level,
    {{ is_simulated() }}
from {{ ref('int_labelled_projection') }} as totals
inner join {{ ref('int_cause_levels') }} as causes using (cause_id)
left join people using (place_year_id, scenario_id, year, sex)
where totals.measure != 'Population'
