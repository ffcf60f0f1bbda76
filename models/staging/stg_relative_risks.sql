-- Relative risks as supplied. One row per risk, cause, band, measure and category or level.
with needed as (
    select
        relative_risks.record_id,
        risks.risk_id,
        causes.cause_id,
        {{ band_or_all('relative_risks') }},
        coalesce(relative_risks.measure, 'all') as measure,
        relative_risks.category,
        lower(coalesce(relative_risks.category, '')) as category_key,
        relative_risks.level,
        relative_risks.per,
        relative_risks.val,
        relative_risks.lower,
        relative_risks.upper
    from {{ source('raw', 'relative_risks') }} as relative_risks
    inner join {{ ref('stg_risks') }} as risks on relative_risks.risk = risks.risk
    inner join {{ ref('stg_causes') }} as causes on relative_risks.cause = causes.cause
)

{{ one_row_per(
    'needed',
    ['risk_id', 'cause_id', 'sex', 'age_start', 'age_end', 'measure', 'category_key', 'level'],
    ['val', 'lower', 'upper', 'per']
) }}
