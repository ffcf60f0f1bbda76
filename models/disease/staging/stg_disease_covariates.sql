-- The covariates that some disease model lists. One row per covariate, place, year (null: all) and band.
with listed as (
    select unnest(covariates, recursive := true)  -- noqa: AL03
    from {{ ref('stg_disease_models') }}
),

needed as (
    select
        covariates.record_id,
        lower(covariates.covariate) as name,
        locations.location_id,
        covariates.year,
        {{ band_or_all('covariates') }},
        covariates.val
    from {{ source('raw', 'covariates') }} as covariates
    inner join {{ ref('stg_locations') }} as locations on covariates.location = locations.location
    where covariates.set_aside is null and lower(covariates.covariate) in (select listed.name from listed)
)

{{ one_row_per('needed', ['name', 'location_id', 'year', 'sex', 'age_start', 'age_end'], ['val']) }}
