-- How each observed cause is modelled, and who can have it. One row per cause.
select
    causes.cause_id,
    models.* exclude (minimum_age, covariates),
    causes.sex,
    coalesce(models.minimum_age, least(causes.yll_age_start, causes.yld_age_start), 0) as age_start,
    coalesce(greatest(causes.yll_age_end, causes.yld_age_end), 125) as age_end,
    list_transform(models.covariates, lambda listed: struct_insert(
        listed, covariate := if(listed['is_log'], 'log(' || listed['name'] || ')', listed['name'])
    )) as covariates
from {{ source('raw', 'disease_settings') }} as models
inner join {{ ref('stg_causes') }} as causes using (cause)
where causes.cause_id in (select observed.cause_id from {{ ref('stg_disease_observations') }} as observed)
