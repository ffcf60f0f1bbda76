-- The covariates of each cause in the places of its tree, on the scale that it asks for.
with listed as (
    select
        cause_id,
        unnest(covariates, recursive := true)  -- noqa: AL03
    from {{ ref('stg_disease_models') }}
),

nodes as (
    select distinct
        places.cause_id,
        paths.ancestor_id as location_id
    from {{ ref('int_disease_places') }} as places
    inner join {{ ref('int_location_ancestry') }} as paths using (location_id)
)

select distinct
    listed.cause_id,
    listed.covariate,
    covariates.* exclude (name, val, rival_record_id),
    {{ to_scale('covariates.val', "if(listed.is_log, 'log', 'plain')") }} as val
from listed
inner join {{ ref('stg_disease_covariates') }} as covariates on listed.name = covariates.name
semi join nodes on listed.cause_id = nodes.cause_id and covariates.location_id = nodes.location_id
