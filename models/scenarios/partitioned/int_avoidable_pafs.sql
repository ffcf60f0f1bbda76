-- The impacts that are reported, in the form of PAFs: see `risks_per_scenario`.
-- Risks that share a curve and both change have an impact only together, unless all that changes is by `remove`.
with together as (
    select
        variant_id,
        risk_id
    from {{ ref('int_variant_risks') }}
    inner join {{ ref('stg_shared_curves') }} using (risk_id)
    where
        risk_id in (select exposed.risk_id from {{ ref('int_pair_groups') }} as exposed)
        and curve_risk_id in (select pairs.paf_risk_id from {{ ref('int_variant_pairs') }} as pairs)
    window curve as (partition by variant_id, curve_risk_id)
    qualify count(distinct risk_id) over curve > 1 and bool_or(is_exposed_anew) over curve
)

select
    place_year_id,
    group_id,
    cause_id,
    paf_measure,
    cast(scenario_id * {{ risks_per_scenario() }} + risk_id as integer) as risk_id,
    paf_id,
    lacks_exposure
from {{ ref('int_impacts') }}
anti join together using (variant_id, risk_id)
where is_reported
