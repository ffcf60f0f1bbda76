-- The attributable number in each most detailed cell of a computed place (null: missing). Risk 0 is the burden.
select
    * exclude (cell_id, draws, number, is_known),
    if(is_known, number, null) as number
from {{ ref('int_place_draws') }}
where risk_id < {{ risks_per_scenario() }} and place_year_id in (
    select rollups.place_year_id from {{ ref('int_place_rollups') }} as rollups
    where rollups.distance = 0
)
