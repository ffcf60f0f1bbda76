-- Every band that burden or population is given for.
with bands as (
    select
        sex,
        age_start,
        age_end
    from {{ ref('stg_burden') }}
    union
    select
        sex,
        age_start,
        age_end
    from {{ ref('stg_population') }}
    union
    select
        sex,
        age_start,
        age_end
    from {{ ref('int_derived_burden') }}
)

select
    cast(row_number() over (order by sex, age_start, age_end) as integer) as band_id,
    *
from bands
