-- Supplied crosswalks. One row per risk, category (empty: all) and part of a definition.
with needed as (
    select
        crosswalks.record_id,
        models.risk_id,
        lower(coalesce(crosswalks.category, '')) as category_key,
        {{ departure('crosswalks.definition', 'models.reference') }} as departure,
        crosswalks.scale,
        crosswalks.val,
        coalesce(crosswalks.se, 0) as se,
        coalesce(crosswalks.gamma, 0) as gamma
    from {{ source('raw', 'crosswalks') }} as crosswalks
    inner join {{ ref('stg_exposure_models') }} as models on crosswalks.risk = models.risk
)

{{ one_row_per(
    'needed',
    ['risk_id', 'category_key', 'departure'],
    ['val', 'se', 'gamma', "list_position(['log', 'logit', 'plain'], scale)"]
) }}
