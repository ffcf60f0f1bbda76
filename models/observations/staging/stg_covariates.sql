-- Covariates. One row per covariate, place, year (null: all) and band.
with needed as (
    {{ covariate_rows() }}
)

{{ one_row_per('needed', ['covariate', 'location_id', 'year', 'sex', 'age_start', 'age_end'], ['val']) }}
