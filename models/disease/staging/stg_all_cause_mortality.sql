-- The death rates that the deaths of cases are compared with, whichever cause they were given for.
with needed as (
    select
        record_id,
        location_id,
        year,
        sex,
        age_start,
        age_end,
        val
    from {{ ref('stg_disease_rows') }}
    where left_out is null and measure = 'all-cause mortality' and not is_outlier
)

{{ one_row_per('needed', ['location_id', 'year', 'sex', 'age_start', 'age_end'], ['val']) }}
