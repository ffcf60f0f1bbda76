-- The totals that each gap in the burden reaches, up the hierarchies of place, cause and risk.
-- A cause known only in part does not reach the causes above it, which may be known whole.
with risks_reached as (
    select
        risk_id,
        ancestor_id
    from {{ ref('int_risk_ancestry') }}
    union
    select
        curve_risk_id as risk_id,
        risk_id as ancestor_id
    from {{ ref('stg_shared_curves') }}
)

select distinct
    rollups.place_year_id,
    causes.ancestor_id as cause_id,
    gaps.measure,
    gaps.gap,
    gaps.target_id,
    risks_reached.ancestor_id as risk_id
from {{ ref('int_burden_gaps') }} as gaps
inner join {{ ref('int_place_rollups') }} as rollups on gaps.place_year_id = rollups.part_id
inner join {{ ref('int_cause_ancestry') }} as causes on gaps.cause_id = causes.cause_id
left join risks_reached on gaps.risk_id = risks_reached.risk_id
where causes.distance = 0 or gaps.gap != 'causes'
