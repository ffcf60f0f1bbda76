-- The population of the modelled places and those above them, in the years nearest to those modelled.
-- A place without any has what a download's Numbers and Rates imply.
with places as (
    select distinct paths.ancestor_id as location_id
    from {{ ref('int_disease_places') }} as places
    inner join {{ ref('int_location_ancestry') }} as paths on places.location_id = paths.location_id
),

supplied as (
    select * from ({{ all_population_rows() }})
    semi join places using (location_id)
    where val >= 0
),

-- The largest count has been rounded the least.
implied as (
    select
        location_id,
        year,
        sex,
        age_start,
        age_end,
        arg_max(numbers.val / rates.val, [numbers.val, rates.val]) as val
    from {{ ref('stg_disease_rows') }} as numbers
    inner join {{ ref('stg_disease_rows') }} as rates
        using (cause_id, written_measure, location_id, year, sex, age_start, age_end)
    where
        numbers.metric = 'Number'
        and rates.metric = 'Rate'
        and least(numbers.val, rates.val) > 0
        and location_id in (select places.location_id from places)
        and location_id not in (select supplied.location_id from supplied)
    group by location_id, year, sex, age_start, age_end
),

population as (
    select * from supplied
    union all by name
    select * from implied
)

{{ in_nearest_years('population', ref('int_disease_grids')) }}
