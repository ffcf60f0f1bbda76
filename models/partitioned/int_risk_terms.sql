-- The groups of people whose relative risks are averaged in each PAF: a category, or everyone around a mean.
-- On a shared curve, each group of the base exposure is crossed with each category of the excess.
with exposed as (
    select
        cells.joint_paf_id as paf_id,
        cells.curve_risk_id,
        cells.group_id,
        cells.role,
        exposures.exposure_id,
        exposures.is_mean,
        exposures.level,
        risks.function_id
    from {{ ref('int_pair_cells') }} as cells
    inner join {{ ref('int_exposure_groups') }} as exposures using (place_year_id, group_id, risk_id)
    left join {{ ref('int_category_functions') }} as risks
        on
            cells.shape_id = risks.shape_id
            and cells.cause_id = risks.cause_id
            and cells.paf_measure = risks.paf_measure
            and exposures.category_key = risks.category_key
    where cells.is_known and cells.role in ('exposure', 'base', 'excess')
),

excess as (
    select * from exposed
    where role = 'excess'
)

select
    row_number() over (order by exposed.paf_id, exposed.exposure_id, excess.exposure_id) as term_id,
    exposed.*,
    excess.exposure_id as excess_id,
    coalesce(excess.level, 0) as excess_level
from exposed
left join excess on exposed.paf_id = excess.paf_id
where exposed.role != 'excess' and exposed.function_id is not null
