{{ config(materialized='view') }}

-- Grid cells. One row per risk, place, year (null: all) and cell. One without an interval has it close on `val`.
select
    cells.record_id,
    risks.risk_id,
    locations.location_id,
    cells.year,
    cells.cell,
    cells.population,
    cells.val,
    coalesce(cells.lower, cells.val) as lower,
    coalesce(cells.upper, cells.val) as upper
from {{ source('raw', 'grid_cells') }} as cells
inner join {{ ref('stg_risks') }} as risks on cells.risk = risks.risk
inner join {{ ref('stg_locations') }} as locations on cells.location = locations.location
where cells.set_aside is null
