-- The people who share a place's supply of alcohol, with or without burden. One row per place, year and cell.
-- A population table comes before the population that Number and Rate imply.
select
    place_year_id,
    sex,
    age_start,
    age_end,
    val as population
from {{ ref('int_population_cells') }}
qualify origin = max(origin) over (partition by place_year_id)
