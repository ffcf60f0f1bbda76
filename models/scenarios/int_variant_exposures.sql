-- The variants' exposure as `int_exposures` has a place's own, with its rules.
with cells as (
    select * from {{ ref('int_variant_cells') }}
),

unexposed as (
    {{ unexposed('cells', ['variant_id']) }}
),

exposures as (
    select * exclude (record_id, result_id, has_own_level, listed_share, lists_everyone, absent_keys, lacks_band)
    from cells
    union all by name
    select
        *,
        'unexposed' as origin
    from unexposed
)

select
    exposures.*,
    coalesce(rules.rules, []) as rules,
    {{ exposure_draw_name('risks.risk', 'places.location', 'exposures.category_key') }} as draw_name
from exposures
left join {{ ref('int_variant_group_rules') }} as rules using (place_year_id, variant_id, group_id, risk_id)
inner join {{ ref('stg_risks') }} as risks on exposures.risk_id = risks.risk_id
inner join {{ ref('int_place_years') }} as places on exposures.place_year_id = places.place_year_id
