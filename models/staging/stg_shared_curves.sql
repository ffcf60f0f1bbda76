-- Risks that are read together off another risk's curves: a base exposure, and an excess over it.
select
    risks.risk_id,
    curve_risks.risk_id as curve_risk_id,
    shared.role
from {{ ref('shared_curves') }} as shared
inner join {{ ref('stg_risks') }} as risks on shared.risk = risks.risk
inner join {{ ref('stg_risks') }} as curve_risks on shared.curve_risk = curve_risks.risk
