-- Supplied attenuation factors. One row per risk, cause and age band.
with needed as (
    select
        factors.* exclude (risk, cause, set_aside),
        risks.risk_id,
        causes.cause_id
    from {{ source('raw', 'age_attenuation') }} as factors
    inner join {{ ref('stg_risks') }} as risks on factors.risk = risks.risk
    inner join {{ ref('stg_causes') }} as causes on factors.cause = causes.cause
    where factors.set_aside is null
)

{{ one_row_per('needed', ['risk_id', 'cause_id', 'age_start', 'age_end'], ['val', 'lower', 'upper']) }}
