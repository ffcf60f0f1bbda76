-- The Socio-demographic Index, from 0 to 1. One row per place and year (null: all).
select
    locations.location_id,
    covariates.year,
    covariates.val as sdi,
    [covariates.record_id] as record_ids
from {{ source('raw', 'covariates') }} as covariates
inner join {{ ref('stg_locations') }} as locations using (location)
where lower(covariates.covariate) = 'sdi' and covariates.set_aside is null
