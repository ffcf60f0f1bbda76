-- Each cell in which a pair applies. Where its exposure or supplied PAF is missing, so is its PAF.
-- On a shared curve, one missing exposure leaves all the PAFs missing, since each depends on both.
with cells as (
    select distinct
        place_year_id,
        group_id,
        cause_id,
        paf_measure
    from {{ ref('int_outcome_cells') }}
),

shapes as (
    select distinct
        place_year_id,
        group_id,
        risk_id,
        shape_id
    from {{ ref('int_exposure_groups') }}
),

usable_shapes as (
    select distinct
        shape_id,
        cause_id,
        paf_measure
    from {{ ref('int_category_functions') }}
    where not lacks_category
),

pair_cells as (
    select
        cells.*,
        pairs.risk_id,
        pairs.curve_risk_id,
        pairs.role,
        shapes.shape_id,
        case pairs.role
            when 'joint' then true
            when 'supplied' then supplied.val is not null
            else usable_shapes.shape_id is not null
        end as has_input
    from cells
    inner join {{ ref('int_pair_groups') }} as pairs using (group_id, cause_id, paf_measure)
    left join shapes using (place_year_id, group_id, risk_id)
    left join usable_shapes using (shape_id, cause_id, paf_measure)
    left join {{ ref('int_supplied_pafs') }} as supplied
        using (place_year_id, group_id, cause_id, paf_measure, risk_id)
),

numbered as (
    select
        row_number() over (order by place_year_id, cause_id, paf_measure, group_id, risk_id) as paf_id,
        *
    from pair_cells
)

select
    * exclude (has_input),
    bool_and(has_input) over curve as is_known,
    bool_or(role = 'excess') over curve as has_excess,
    -- The PAF of the curve as a whole: a risk's own, unless it shares the curve.
    min(paf_id) filter (where risk_id = curve_risk_id) over curve as joint_paf_id
from numbered
window curve as (partition by place_year_id, cause_id, paf_measure, group_id, curve_risk_id)
