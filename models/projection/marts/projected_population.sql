{{ config(materialized='view') }}
-- People gained are people averted with the sign turned, which turns the bounds about too.
select
    scenario,
    location,
    iso3,
    year,
    sex,
    {{ age_label('people') }} as age,
    number as population,
    number_lower as population_lower,
    number_upper as population_upper,
    baseline_number as baseline_population,
    0 - averted as gained,
    0 - averted_upper as gained_lower,
    0 - averted_lower as gained_upper,
    0 - cumulative_averted as life_years_gained,
    0 - cumulative_averted_upper as life_years_gained_lower,
    0 - cumulative_averted_lower as life_years_gained_upper,
    lacks is null as is_complete,
    lacks,
    location_level,
    age_start,
    age_end,
    {{ is_simulated() }}
from {{ ref('int_labelled_projection') }} as people
where measure = 'Population'
