select
    risks.risk,
    causes.cause,
    relative_risks.sex,
    {{ age_label('relative_risks') }} as age,
    nullif(relative_risks.measure, 'all') as measure,
    relative_risks.category,
    relative_risks.level,
    relative_risks.per,
    relative_risks.val,
    {{ if_drawn('relative_risks.lower') }} as lower,
    {{ if_drawn('relative_risks.upper') }} as upper,
    risks.unit,
    relative_risks.is_fitted,
    relative_risks.inner_lower,
    relative_risks.inner_upper,
    relative_risks.outer_lower,
    relative_risks.outer_upper,
    relative_risks.burden_of_proof,
    relative_risks.attenuation.val as age_factor,
    if(relative_risks.is_fitted, null, relative_risks.record_id) as record_id,
    relative_risks.citation,
    {{ is_simulated() }}
from {{ ref('int_relative_risks') }} as relative_risks
inner join {{ ref('stg_risks') }} as risks on relative_risks.risk_id = risks.risk_id
inner join {{ ref('stg_causes') }} as causes on relative_risks.cause_id = causes.cause_id
order by
    risks.risk_id,
    causes.cause_id,
    relative_risks.sex,
    relative_risks.age_start,
    relative_risks.age_end,
    relative_risks.measure,
    relative_risks.category,
    relative_risks.level
