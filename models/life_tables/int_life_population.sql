-- The people in each row of each life table. A parent place has a life table if all its parts have.
with whole as (
    select rollups.*
    from {{ ref('int_place_rollups') }} as rollups
    left join {{ ref('int_life_table_gaps') }} as gaps on rollups.part_id = gaps.place_year_id
    qualify count(gaps.lacks) over (partition by rollups.place_year_id) = 0
)

select
    whole.place_year_id,
    people.band_id,
    people.sex,
    people.age_start,
    people.age_end,
    {{ exact_sum('people.population') }} as population
from whole
inner join {{ ref('int_band_population') }} as people on whole.part_id = people.place_year_id
group by whole.place_year_id, people.band_id, people.sex, people.age_start, people.age_end
