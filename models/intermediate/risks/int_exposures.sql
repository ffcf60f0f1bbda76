-- Exposure as the PAFs use it, with the name that fixes its draws. An excess over a base exposure gets
-- one more category, at level 0, for the people who have none.
with cells as (
    select * from {{ ref('int_exposure_cells') }}
),

unexposed as (
    select distinct
        cells.place_year_id,
        cells.group_id,
        cells.risk_id,
        cells.shape_id,
        ' none' as category_key,
        0 as level,
        greatest(1 - cells.listed_share, 0) as val
    from cells
    inner join {{ ref('stg_shared_curves') }} as shared on cells.risk_id = shared.risk_id
    where shared.role = 'excess'
),

exposures as (
    select
        place_year_id,
        group_id,
        risk_id,
        shape_id,
        category_key,
        level,
        sd,
        val,
        lower,
        upper
    from cells
    union all by name
    select * from unexposed
)

select
    exposures.*,
    concat_ws('|', 'exposure', risks.risk, places.location, exposures.category_key) as draw_name
from exposures
inner join {{ ref('stg_risks') }} as risks on exposures.risk_id = risks.risk_id
inner join {{ ref('int_place_years') }} as places on exposures.place_year_id = places.place_year_id
where risks.owner_id is null
