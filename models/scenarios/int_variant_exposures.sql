-- Those cells as `int_exposures` has a place's own, with their rules. The names fix the same draws.
with cells as (
    select * from {{ ref('int_variant_cells') }}
),

unexposed as (
    select distinct
        cells.place_year_id,
        cells.variant_id,
        cells.group_id,
        cells.risk_id,
        cells.shape_id,
        ' none' as category_key,
        0 as level,
        greatest(1 - cells.listed_share, 0) as val,
        'unexposed' as origin
    from cells
    inner join {{ ref('stg_shared_curves') }} as shared on cells.risk_id = shared.risk_id
    where shared.role = 'excess'
),

exposures as (
    select * exclude (record_id, result_id, has_own_level, listed_share, lists_everyone, absent_keys, lacks_band)
    from cells
    union all by name
    select * from unexposed
)

select
    exposures.*,
    coalesce(rules.rules, []) as rules,
    concat_ws('|', 'exposure', risks.risk, places.location, exposures.category_key) as draw_name
from exposures
left join {{ ref('int_variant_group_rules') }} as rules using (place_year_id, variant_id, group_id, risk_id)
inner join {{ ref('stg_risks') }} as risks on exposures.risk_id = risks.risk_id
inner join {{ ref('int_place_years') }} as places on exposures.place_year_id = places.place_year_id
