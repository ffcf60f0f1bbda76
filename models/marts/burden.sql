{{ config(materialized='view') }}
select
    places.location,
    places.iso3,
    places.year,
    cells.sex,
    groups.age,
    causes.cause,
    cells.measure,
    cells.val as number,
    {{ if_drawn('coalesce(ylds.lower, cells.lower)') }} as number_lower,
    {{ if_drawn('coalesce(ylds.upper, cells.upper)') }} as number_upper,
    coalesce(cells.derived_from, 'supplied') as origin,
    cells.years_per_death,
    cells.is_rest_of_cause,
    cells.in_dalys or cells.measure = 'DALYs' as in_dalys,
    cells.age_start,
    cells.age_end,
    cells.record_id,
    {{ is_simulated() }}
from {{ ref('int_disjoint_cells') }} as cells
inner join {{ ref('int_groups') }} as groups using (sex, age_start, age_end)
inner join {{ ref('int_place_years') }} as places on cells.place_year_id = places.place_year_id
inner join {{ ref('stg_causes') }} as causes on cells.cause_id = causes.cause_id
left join {{ ref('int_yld_intervals') }} as ylds
    on
        cells.place_year_id = ylds.place_year_id
        and groups.group_id = ylds.group_id
        and cells.cause_id = ylds.cause_id
        and cells.measure = 'YLDs'
