-- The covariates that some disease model lists. One row per covariate, place, year (null: all) and band.
with listed as (
    select unnest(covariates, recursive := true)  -- noqa: AL03
    from {{ ref('stg_disease_models') }}
),

needed as (
    select
        * exclude (covariate),
        covariate as name
    from ({{ covariate_rows() }})
    where covariate in (select listed.name from listed)
)

{{ one_row_per('needed', ['name', 'location_id', 'year', 'sex', 'age_start', 'age_end'], ['val']) }}
