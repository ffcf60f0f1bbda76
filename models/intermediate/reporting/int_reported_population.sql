-- The population of each reported place in each reported or standard band, where all of it is known.
with sexes as (
    select distinct sex from {{ ref('int_targets') }}
),

ages as (
    select
        age_start,
        age_end
    from {{ ref('int_targets') }}
    union
    select
        age_start,
        age_end
    from {{ ref('int_standard_bands') }}
),

bands as (
    select * from sexes
    cross join ages
),

known as (
    {{ population_of_computed_places('bands') }}
),

rollups as (
    select
        *,
        count(*) over (partition by place_year_id) as parts
    from {{ ref('int_place_rollups') }}
)

select
    rollups.place_year_id,
    known.sex,
    known.age_start,
    known.age_end,
    {{ exact_sum('known.population') }} as population,
    min(known.record_id) as record_id
from known
inner join rollups on known.place_year_id = rollups.part_id
group by rollups.place_year_id, rollups.parts, known.sex, known.age_start, known.age_end
having count(*) = rollups.parts
