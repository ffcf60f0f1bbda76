-- The population of each group in each computed place, where it is known.
with known as (
    {{ population_of_computed_places(ref('int_groups')) }}
)

select
    known.place_year_id,
    groups.group_id,
    known.population
from known
inner join {{ ref('int_groups') }} as groups using (sex, age_start, age_end)
