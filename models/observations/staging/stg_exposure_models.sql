-- How each observed risk is modelled. One row per risk.
-- Where all of a risk's rows have one definition and no crosswalk is given, that one is the reference.
with definitions as (
    select
        risk,
        lower(coalesce(definition, '')) as definition
    from {{ source('raw', 'exposure_observations') }}
    union
    select
        risk,
        lower(coalesce(definition, '')) as definition
    from {{ source('raw', 'survey_microdata') }}
),

sole_definitions as (
    select
        risk,
        min(definition) as definition
    from definitions
    anti join {{ source('raw', 'crosswalks') }} using (risk)
    anti join {{ source('raw', 'crosswalk_pairs') }} using (risk)
    group by risk
    having count(*) = 1
)

select
    risks.risk_id,
    models.* exclude (reference),
    coalesce(models.reference, sole_definitions.definition) as reference
from {{ source('raw', 'exposure_models') }} as models
inner join {{ ref('stg_risks') }} as risks using (risk)
left join sole_definitions using (risk)
