select
    risks.risk,
    mediators.risk as mediator,
    causes.cause,
    factors.val,
    {{ if_drawn('factors.lower') }} as lower,
    {{ if_drawn('factors.upper') }} as upper,
    matches.origin,
    matches.record_id,
    {{ is_simulated() }}
from {{ ref('int_mediation_factors') }} as factors
inner join {{ ref('int_mediation_matches') }} as matches on factors.mediation_id = matches.mediation_id
inner join {{ ref('stg_risks') }} as risks on factors.risk_id = risks.risk_id
inner join {{ ref('stg_risks') }} as mediators on factors.mediator_id = mediators.risk_id
inner join {{ ref('stg_causes') }} as causes on factors.cause_id = causes.cause_id
order by factors.mediation_id
