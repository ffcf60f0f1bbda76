-- Exposure as the PAFs use it, with the name that fixes its draws.
with cells as (
    select * from {{ ref('int_exposure_cells') }}
),

unexposed as (
    {{ unexposed('cells') }}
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
    {{ exposure_draw_name('risks.risk', 'places.location', 'exposures.category_key') }} as draw_name
from exposures
inner join {{ ref('stg_risks') }} as risks on exposures.risk_id = risks.risk_id
inner join {{ ref('int_place_years') }} as places on exposures.place_year_id = places.place_year_id
where risks.owner_id is null
