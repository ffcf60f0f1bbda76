-- The bands of the projected population: those of the life tables, joined where they divide a year of age.
with whole_years as (
    select
        floor(bands.age_start) as age_start,
        ceil(bands.age_end) as age_end
    from {{ ref('int_life_bands') }} as bands
),

ages as (
    {{ merged_ages('whole_years') }}
),

sexes as (
    select distinct sex from {{ ref('int_life_bands') }}
)

select
    cast(row_number() over (order by sexes.sex desc, ages.age_start asc) as integer) as band_id,
    sexes.sex,
    ages.*
from sexes
cross join ages
