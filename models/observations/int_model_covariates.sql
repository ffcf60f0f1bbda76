-- The covariates of each risk, on the scale that it asks for: those listed in study.yml, or else all of them.
with models as (
    select * from {{ ref('stg_exposure_models') }}
),

listed as (
    select
        risk_id,
        unnest(covariates, recursive := true)  -- noqa: AL03
    from models
),

chosen as (
    select
        *,
        true as is_listed
    from listed
    union all by name
    select distinct
        models.risk_id,
        covariates.covariate as name,
        false as is_log,
        false as is_listed
    from models
    cross join {{ ref('stg_covariates') }} as covariates
    where models.covariates is null
)

select
    chosen.risk_id,
    if(chosen.is_log, 'log(' || chosen.name || ')', chosen.name) as covariate,
    chosen.sign,
    chosen.is_listed,
    covariates.* exclude (covariate, val, rival_record_id),
    {{ to_scale('covariates.val', "if(chosen.is_log, 'log', 'plain')") }} as val
from chosen
inner join {{ ref('stg_covariates') }} as covariates on chosen.name = covariates.covariate
semi join {{ ref('stg_model_places') }} as places
    on chosen.risk_id = places.risk_id and covariates.location_id = places.location_id
