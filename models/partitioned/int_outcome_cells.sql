-- The burden cells, numbered.
select
    row_number() over (order by place_year_id, cause_id, measure, group_id) as burden_id,
    *
from {{ ref('int_outcome_burden') }}
