-- The groups in which each variant changes a risk: its exposure, or the share of its excess risk that is kept.
with changes as (
    select
        place_year_id,
        variant_id,
        group_id,
        risk_id,
        rules != [] as has_new_exposure,
        kept
    from {{ ref('int_variant_group_rules') }}
    union all
    select distinct
        place_year_id,
        variant_id,
        group_id,
        risk_id,
        true as has_new_exposure,
        1 as kept
    from {{ ref('int_variant_matches') }}
    where wins
)

select
    place_year_id,
    variant_id,
    group_id,
    risk_id,
    bool_or(has_new_exposure) as has_new_exposure,
    min(kept) as kept
from changes
group by place_year_id, variant_id, group_id, risk_id
