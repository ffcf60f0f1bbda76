-- Lag-distributed income per person, under GBD's name for it or its initials. One row per place and year (null: all).
with needed as (
    select * exclude (covariate, sex, age_start, age_end)
    from ({{ covariate_rows() }})
    where covariate in ('ldi_pc', 'ldi')
)

{{ one_row_per('needed', ['location_id', 'year'], ['val']) }}
