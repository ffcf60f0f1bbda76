-- The impacts that are reported, in the form of PAFs: see `risks_per_scenario`.
select
    place_year_id,
    group_id,
    cause_id,
    paf_measure,
    cast(scenario_id * {{ risks_per_scenario() }} + risk_id as integer) as risk_id,
    paf_id,
    lacks_exposure
from {{ ref('int_impacts') }}
where is_reported
