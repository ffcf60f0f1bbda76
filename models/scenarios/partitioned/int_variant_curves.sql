-- Each generic PAF that a variant finds again, with a row for each exposure that it is read from.
-- It is not known if one of them lacks a category. Its ids stay clear of those of other PAFs.
with shapes as (
    select distinct
        place_year_id,
        variant_id,
        group_id,
        risk_id,
        shape_id
    from {{ ref('int_variant_groups') }}
),

usable_shapes as (
    select distinct
        shape_id,
        cause_id,
        paf_measure
    from {{ ref('int_category_functions') }}
    where not lacks_category
),

curves as (
    select
        cells.place_year_id,
        shapes.variant_id,
        cells.group_id,
        cells.cause_id,
        cells.paf_measure,
        cells.curve_risk_id,
        cells.risk_id,
        cells.role,
        shapes.shape_id,
        usable_shapes.shape_id is not null as is_usable
    from {{ ref('int_pair_cells') }} as cells
    inner join shapes using (place_year_id, group_id, risk_id)
    left join usable_shapes
        on
            shapes.shape_id = usable_shapes.shape_id
            and cells.cause_id = usable_shapes.cause_id
            and cells.paf_measure = usable_shapes.paf_measure
    where cells.is_known and cells.role in ('exposure', 'base', 'excess')
)

select
    * exclude (is_usable),
    {{ paf_ids('variant') }}
    + dense_rank() over (order by place_year_id, variant_id, cause_id, paf_measure, group_id, curve_risk_id) as paf_id,
    bool_and(is_usable) over (partition by place_year_id, variant_id, cause_id, paf_measure, group_id, curve_risk_id)
        as is_known
from curves
