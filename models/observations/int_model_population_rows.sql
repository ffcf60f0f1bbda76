-- The population of the modelled places, in the years nearest to those modelled: as supplied, or as burden implies it.
with places as (
    select distinct location_id from {{ ref('stg_model_places') }}
),

supplied as (
    select * from ({{ all_population_rows() }})
    semi join places using (location_id)
    where val >= 0
),

implied as (
    select
        place_years.location_id,
        place_years.year,
        cells.sex,
        cells.age_start,
        cells.age_end,
        cells.val
    from {{ ref('int_population_cells') }} as cells
    inner join {{ ref('int_place_years') }} as place_years using (place_year_id)
    semi join places using (location_id)
    anti join supplied using (location_id)
    where cells.origin = 'implied'
),

population as (
    select * from supplied
    union all by name
    select * from implied
)

{{ in_nearest_years('population', ref('int_model_years')) }}
