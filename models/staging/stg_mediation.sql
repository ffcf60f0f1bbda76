-- Mediation factors: the study's own, and the built-in ones (no record).
-- One row per risk, mediator, cause and origin.
with named as (
    select * from {{ source('raw', 'mediation') }}
    union all by name
    select * from {{ ref('mediation_factors') }}
),

needed as (
    select
        named.record_id,
        risks.risk_id,
        mediators.risk_id as mediator_id,
        causes.cause_id,
        named.record_id is null as is_built_in,
        named.val,
        named.lower,
        named.upper
    from named
    inner join {{ ref('stg_risks') }} as risks on named.risk = risks.risk
    inner join {{ ref('stg_risks') }} as mediators on named.mediator = mediators.risk
    inner join {{ ref('stg_causes') }} as causes on named.cause = causes.cause
)

{{ one_row_per('needed', ['risk_id', 'mediator_id', 'cause_id', 'is_built_in'], ['val', 'lower', 'upper']) }}
