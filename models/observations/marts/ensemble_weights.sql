select
    risks.risk,
    weights.sex,
    weights.family,
    weights.val,
    weights.ks,
    weights.family_ks,
    {{ is_simulated() }}
from {{ ref('int_fitted_weights') }} as weights
inner join {{ ref('stg_risks') }} as risks using (risk_id)
where weights.family is not null
order by risk_id, weights.sex, weights.family
