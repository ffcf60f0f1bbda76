-- Covariates. One row per covariate, place, year (null: all) and band.
with needed as (
    select
        covariates.record_id,
        lower(covariates.covariate) as covariate,
        locations.location_id,
        covariates.year,
        {{ band_or_all('covariates') }},
        covariates.val
    from {{ source('raw', 'covariates') }} as covariates
    inner join {{ ref('stg_locations') }} as locations on covariates.location = locations.location
    where covariates.set_aside is null
)

{{ one_row_per('needed', ['covariate', 'location_id', 'year', 'sex', 'age_start', 'age_end'], ['val']) }}
