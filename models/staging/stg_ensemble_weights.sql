-- The weights of the distribution families. One row per risk, sex and family.
with needed as (
    select
        weights.record_id,
        risks.risk_id,
        coalesce(weights.sex, 'Both') as sex,
        weights.family,
        weights.val
    from {{ source('raw', 'ensemble_weights') }} as weights
    inner join {{ ref('stg_risks') }} as risks on weights.risk = risks.risk
)

{{ one_row_per('needed', ['risk_id', 'sex', 'family'], ['val']) }}
