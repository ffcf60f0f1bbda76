-- How far each risk moves a mediator: the study's own for that pair, or else the built-in rows (no record).
-- One row per risk, mediator, band and level.
with supplied as (
    select * from {{ source('raw', 'shifts') }}
    where set_aside is null
),

named as (
    select * from supplied
    union all by name
    select built_in.* from {{ ref('default_shifts') }} as built_in
    anti join supplied using (risk, mediator)
),

needed as (
    select
        named.record_id,
        risks.risk_id,
        mediators.risk_id as mediator_id,
        {{ band_or_all('named') }},
        named.level,
        named.per,
        named.val,
        named.lower,
        named.upper
    from named
    inner join {{ ref('stg_risks') }} as risks on named.risk = risks.risk
    inner join {{ ref('stg_risks') }} as mediators on named.mediator = mediators.risk
)

{{ one_row_per(
    'needed', ['risk_id', 'mediator_id', 'sex', 'age_start', 'age_end', 'level'], ['val', 'lower', 'upper', 'per']
) }}
