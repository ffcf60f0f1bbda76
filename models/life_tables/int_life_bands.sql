-- The rows of every life table: the finest bands that all the places' deaths can be summed into.
with usable as (
    select * from {{ ref('int_death_bands') }}
    where lacks is null
),

ages as (
    {{ merged_ages('usable') }}
),

sexes as (
    select distinct if(bool_or(sex = 'Both') over (), 'Both', sex) as life_sex from usable
)

select
    cast(row_number() over (order by sexes.life_sex desc, ages.age_start asc) as integer) as band_id,
    sexes.life_sex as sex,
    ages.age_start,
    ages.age_end
from sexes
cross join ages
