-- The study's standard population, or else the WHO's (no record). One row per age band.
with supplied as (
    select * exclude (set_aside) from {{ source('raw', 'standard_population') }}
    where set_aside is null and age_end - age_start < 125
),

needed as (
    select * from supplied
    union all by name
    select * from {{ ref('standard_population') }}
    where not exists (select 1 from supplied)
)

{{ one_row_per('needed', ['age_start', 'age_end'], ['val']) }}
