-- The people in each band of the life tables, in each computed place, where there are known to be some.
with known as (
    {{ population_of_computed_places(ref('int_life_bands')) }}
)

select
    known.place_year_id,
    bands.*,
    known.population
from known
inner join {{ ref('int_life_bands') }} as bands using (sex, age_start, age_end)
where known.population > 0
