-- How each pair with studies is fitted, and whom the fit applies to. One row per pair.
select
    risks.risk_id,
    causes.cause_id,
    settings.* exclude (risk, cause)
from {{ source('raw', 'evidence_settings') }} as settings
inner join {{ ref('stg_risks') }} as risks on settings.risk = risks.risk
inner join {{ ref('stg_causes') }} as causes on settings.cause = causes.cause
