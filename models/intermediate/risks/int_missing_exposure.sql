-- Where a pair applies to some burden, but its risk has no exposure, or none for one of its categories.
with pairs as (
    select
        group_id,
        risk_id,
        list(distinct cause_id) as cause_ids
    from {{ ref('int_pair_groups') }}
    where role in ('exposure', 'base', 'excess')
    group by group_id, risk_id
),

burdened as (
    select
        place_year_id,
        group_id,
        list(distinct cause_id) as cause_ids
    from {{ ref('int_burden_cells') }}
    group by place_year_id, group_id
),

needed as (
    select
        burdened.place_year_id,
        pairs.group_id,
        pairs.risk_id
    from pairs
    inner join burdened on pairs.group_id = burdened.group_id and list_has_any(pairs.cause_ids, burdened.cause_ids)
),

short_shapes as (
    select shape_id from {{ ref('int_category_risks') }}
    where lacks_category
)

select
    needed.*,
    cast(null as varchar) as category
from needed
anti join {{ ref('int_exposure_cells') }} using (place_year_id, group_id, risk_id)
union
select
    place_year_id,
    group_id,
    risk_id,
    unnest(absent_keys) as category
from {{ ref('int_exposure_cells') }}
where shape_id in (select short_shapes.shape_id from short_shapes)
