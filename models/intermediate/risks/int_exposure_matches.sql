-- The exposure rows that overlap each group in each computed place, and which wins for each category.
with cells as (
    select distinct
        place_year_id,
        group_id
    from {{ ref('int_disjoint_cells') }}
    inner join {{ ref('int_groups') }} using (sex, age_start, age_end)
),

exposure as (
    select
        places.place_year_id,
        exposure.*
    from {{ ref('int_exposure_rows') }} as exposure
    inner join {{ ref('int_place_years') }} as places
        on exposure.location_id = places.location_id and exposure.year = places.year
    union all
    select
        places.place_year_id,
        exposure.*
    from {{ ref('int_exposure_rows') }} as exposure
    inner join {{ ref('int_place_years') }} as places on exposure.location_id = places.location_id
    where exposure.year is null
),

candidates as (
    select
        cells.group_id,
        exposure.* exclude (year),
        exposure.year is null as is_any_year
    from exposure
    inner join {{ ref('int_groups') }} as groups on {{ overlaps('exposure', 'groups') }}
    inner join cells on exposure.place_year_id = cells.place_year_id and groups.group_id = cells.group_id
)

{{ most_specific('candidates', ['place_year_id', 'group_id', 'risk_id', 'category_key'], ['is_any_year']) }}
