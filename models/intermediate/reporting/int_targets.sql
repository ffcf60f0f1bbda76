-- The sexes and ages that totals are reported for. Standardising takes two or more age bands.
with bands as (
    select * from {{ ref('int_report_ages') }}
),

ages as (
    select
        *,
        {{ age_label('bands') }} as age
    from bands
    union
    select
        0 as age_start,
        125 as age_end,
        'All ages' as age
    union
    select
        0 as age_start,
        125 as age_end,
        'Age-standardized' as age
    where
        exists (select 1 from bands)
        and (select count(distinct groups.age) from {{ ref('int_groups') }} as groups) > 1
),

sexes as (
    select sex from {{ ref('int_groups') }}
    union
    select 'Both' as sex
)

select
    cast(row_number() over (
        order by sexes.sex desc, ages.age_end asc, ages.age_start desc, ages.age desc
    ) as integer) as target_id,
    sexes.sex,
    ages.*,
    ages.age = 'Age-standardized' as is_standardised
from sexes
cross join ages
