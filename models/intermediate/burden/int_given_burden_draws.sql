{{ config(materialized='view') }}
-- The draws of the cells whose row has its own. They are yet to be scaled to the cell's count.
select
    cells.place_year_id,
    cells.group_id,
    cells.cause_id,
    cells.measure,
    given.draws
from {{ ref('int_burden_cells') }} as cells
inner join {{ ref('stg_given_draws') }} as given on cells.record_id = given.record_id
