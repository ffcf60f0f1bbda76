-- The relative risks that mediation factors are computed from. One row per risk, mediator and cause.
{% set values = [
    'rr', 'rr_lower', 'rr_upper', 'adjusted_rr', 'adjusted_rr_lower', 'adjusted_rr_upper', 'correlation',
    'mediator_rr', 'mediator_rr_lower', 'mediator_rr_upper', 'per', 'shift', 'shift_lower', 'shift_upper',
] %}
with needed as (
    select
        effects.* exclude (risk, mediator, cause, set_aside),
        risks.risk_id,
        mediators.risk_id as mediator_id,
        causes.cause_id,
        if(effects.adjusted_rr is null, 'pathway', 'crude and adjusted') as origin
    from {{ source('raw', 'mediation_effects') }} as effects
    inner join {{ ref('stg_risks') }} as risks on effects.risk = risks.risk
    inner join {{ ref('stg_risks') }} as mediators on effects.mediator = mediators.risk
    inner join {{ ref('stg_causes') }} as causes on effects.cause = causes.cause
)

{{ one_row_per('needed', ['risk_id', 'mediator_id', 'cause_id'], values) }}
