-- The people in each of those bands in each computed place, where there are known to be some.
with wanted as (
    select
        places.place_year_id,
        bands.*
    from {{ ref('int_place_years') }} as places
    cross join {{ ref('int_life_bands') }} as bands
    where places.is_computed
),

known as (
    {{ population_of('wanted') }}
)

select
    known.place_year_id,
    bands.*,
    known.population
from known
inner join {{ ref('int_life_bands') }} as bands using (sex, age_start, age_end)
where known.population > 0
