-- The population of each group in each computed place, where it is known.
with wanted as (
    select
        places.place_year_id,
        groups.*
    from {{ ref('int_place_years') }} as places
    cross join {{ ref('int_groups') }} as groups
    where places.is_computed
),

known as (
    {{ population_of('wanted') }}
)

select
    known.place_year_id,
    groups.group_id,
    known.population
from known
inner join {{ ref('int_groups') }} as groups using (sex, age_start, age_end)
