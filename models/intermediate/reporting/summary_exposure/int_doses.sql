{{ config(materialized='view') }}
-- The study's exposures that are read off a curve, with the people who have each, and its risk's mean TMREL.
with dosed as (
    select distinct
        shape_id,
        category_key,
        curve_risk_id
    from {{ ref('int_category_risks') }}
    where function_id = dose_function_id
),

tmrels as (
    select
        risk_id as curve_risk_id,
        harmful,
        {{ exact_sum('(lower + upper) / 2') }} / count(*) as tmrel
    from {{ ref('int_tmrels') }}
    group by risk_id, harmful
)

select
    cells.risk_id,
    cells.category_key,
    if(cells.category_key = '', cells.val, cells.level) as level,
    coalesce(cells.sd, 0) as sd,
    if(cells.category_key = '', 1, cells.val) as share,
    people.population,
    coalesce(cast(to_json(map(ensembles.families, ensembles.weights)) as varchar), '') as ensemble,
    tmrels.harmful,
    tmrels.tmrel
from {{ ref('int_exposure_cells') }} as cells
inner join dosed using (shape_id, category_key)
inner join tmrels using (curve_risk_id)
left join {{ ref('int_group_population') }} as people using (place_year_id, group_id)
left join {{ ref('int_ensembles') }} as ensembles using (risk_id, group_id)
