-- The population of the modelled places, in the years nearest to those modelled: as supplied, or as burden implies it.
with places as (
    select distinct
        location_id,
        location
    from {{ ref('stg_model_places') }}
    inner join {{ ref('stg_locations') }} using (location_id)
),

supplied as (
    select
        places.location_id,
        population.year,
        population.sex,
        population.age_start,
        population.age_end,
        population.val,
        population.record_id
    from {{ source('raw', 'population') }} as population
    inner join places using (location)
    where
        coalesce(population.set_aside, 'other year') = 'other year'
        and coalesce(population.metric, 'Number') = 'Number'
        and population.val + population.age_start >= 0
        and population.sex is not null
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
),

span as (
    select
        min(first_year) as first_year,
        max(last_year) as last_year
    from {{ ref('int_model_years') }}
)

select population.*
from population
cross join span
window place as (partition by population.location_id)
qualify
    population.year >= coalesce(max(population.year) filter (where population.year <= span.first_year) over place, 0)
    and population.year
    <= coalesce(min(population.year) filter (where population.year >= span.last_year) over place, 9999)
