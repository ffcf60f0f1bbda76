-- Lag-distributed income per person, under GBD's name for it or its initials. One row per place and year (null: all).
with needed as (
    select
        covariates.record_id,
        locations.location_id,
        covariates.year,
        covariates.val
    from {{ source('raw', 'covariates') }} as covariates
    inner join {{ ref('stg_locations') }} as locations on covariates.location = locations.location
    where lower(covariates.covariate) in ('ldi_pc', 'ldi') and covariates.set_aside is null
)

{{ one_row_per('needed', ['location_id', 'year'], ['val']) }}
