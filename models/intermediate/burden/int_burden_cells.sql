{{ config(materialized='view') }}
-- The burden that PAFs are applied to. One row per computed place, year, group, cause and measure.
select
    cells.place_year_id,
    groups.group_id,
    cells.cause_id,
    cells.measure,
    cells.in_dalys,
    cells.val,
    cells.lower,
    cells.upper,
    cells.record_id
from {{ ref('int_disjoint_cells') }} as cells
inner join {{ ref('int_groups') }} as groups using (sex, age_start, age_end)
