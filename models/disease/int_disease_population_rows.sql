-- The population of the modelled places and those above them, in the years nearest to those modelled.
-- A place without any has what a download's Numbers and Rates imply.
with places as (
    select distinct
        locations.location_id,
        locations.location
    from {{ ref('int_disease_places') }} as places
    inner join {{ ref('int_location_ancestry') }} as paths on places.location_id = paths.location_id
    inner join {{ ref('stg_locations') }} as locations on paths.ancestor_id = locations.location_id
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
),

span as (
    select
        min(first_year) as first_year,
        max(last_year) as last_year
    from {{ ref('int_disease_grids') }}
)

select population.*
from population
cross join span
window place as (partition by population.location_id)
qualify
    population.year >= coalesce(max(population.year) filter (where population.year <= span.first_year) over place, 0)
    and population.year
    <= coalesce(min(population.year) filter (where population.year >= span.last_year) over place, 9999)
