{{ config(materialized='view') }}
-- The supplied PAF of each cell that has one.
select
    place_year_id,
    group_id,
    cause_id,
    paf_measure,
    risk_id,
    val,
    lower,
    upper,
    draw_name
from {{ ref('int_supplied_paf_matches') }}
where wins
