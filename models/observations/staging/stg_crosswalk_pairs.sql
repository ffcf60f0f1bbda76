-- Validation studies' comparisons of two definitions. One row per comparison; repeated rows are all kept.
select
    pairs.record_id,
    models.risk_id,
    lower(coalesce(pairs.category, '')) as category_key,
    pairs.source,
    {{ departure('pairs.definition', 'models.reference') }} as departure,
    {{ departure('pairs.compared_with', 'models.reference') }} as other_departure,
    pairs.scale,
    pairs.val,
    pairs.se
from {{ source('raw', 'crosswalk_pairs') }} as pairs
inner join {{ ref('stg_exposure_models') }} as models on pairs.risk = models.risk
