-- The causes with burden that each risk reaches by shifting a mediator. One row per risk, mediator and cause.
-- They are its mediated pairs, or all the mediator's causes if none is listed, less those given in another way.
-- `source_id` is what its shifts are given under, and `curves_id` whose relative risks it reads (null: none).
with risks as (
    select * from {{ ref('stg_risks') }}
),

wiring as (
    select * from {{ source('raw', 'wiring') }}
),

ancestry as (
    select * from {{ ref('int_cause_ancestry') }}
),

pairs as (
    select
        pairs.risk_id,
        pairs.cause_id,
        pairs.kind,
        coalesce(risks.owner_id, risks.risk_id) as owner_id
    from {{ ref('int_pairs') }} as pairs
    inner join risks on pairs.risk_id = risks.risk_id
),

-- Shifts towards an indicator, or towards what another mechanism reads for that risk, are that mechanism's.
links as (
    select distinct
        coalesce(sources.owner_id, sources.risk_id) as risk_id,
        shifts.risk_id as source_id,
        shifts.mediator_id,
        coalesce(bone.mechanism, 'mediator_shift') as mechanism,
        held.indicator as shift_curves,
        holders.risk_id as shift_curves_id
    from {{ ref('stg_shifts') }} as shifts
    inner join risks as sources on shifts.risk_id = sources.risk_id
    inner join risks as mediators on shifts.mediator_id = mediators.risk_id and mediators.owner_id is null
    left join wiring as bone on sources.risk = bone.source and bone.mechanism = 'bone_lead' and bone.slot = 'bone'
    left join {{ ref('shift_curves') }} as held on mediators.risk = held.mediator
    left join risks as holders on held.indicator = holders.risk
    anti join wiring as others on sources.risk = others.risk and mediators.risk = others.source
    where sources.owner_id is null or bone.mechanism is not null
),

listed as (
    select
        risks.risk_id,
        mediators.risk_id as mediator_id,
        causes.cause_id
    from {{ ref('mediated_pairs') }} as listed
    inner join risks on listed.risk = risks.risk
    inner join risks as mediators on listed.mediator = mediators.risk
    inner join {{ ref('stg_causes') }} as causes on listed.cause = causes.cause
),

candidates as (
    select distinct
        links.*,
        outcomes.cause_id,
        coalesce(held.risk_id, if(own.kind = 'exposure', own.risk_id, null)) as curves_id,
        coalesce(own.kind = 'supplied', false) as has_fixed_paf
    from links
    cross join {{ ref('int_outcome_groups') }} as outcomes
    left join pairs as own on links.mediator_id = own.risk_id and outcomes.cause_id = own.cause_id
    left join pairs as held
        on links.shift_curves_id = held.risk_id and outcomes.cause_id = held.cause_id and held.kind = 'exposure'
),

reached as (
    select candidates.*
    from candidates
    inner join ancestry on candidates.cause_id = ancestry.cause_id
    inner join listed
        on
            candidates.risk_id = listed.risk_id
            and candidates.mediator_id = listed.mediator_id
            and ancestry.ancestor_id = listed.cause_id
    union
    -- A wider cause, such as stroke, if the mediator has curves for the whole of it.
    select candidates.*
    from candidates
    inner join ancestry on candidates.cause_id = ancestry.ancestor_id
    inner join listed
        on
            candidates.risk_id = listed.risk_id
            and candidates.mediator_id = listed.mediator_id
            and ancestry.cause_id = listed.cause_id
    where candidates.curves_id is not null
    union
    select candidates.* from candidates
    anti join listed using (risk_id, mediator_id)
    where candidates.curves_id is not null or candidates.has_fixed_paf
)

select
    reached.risk_id,
    reached.source_id,
    reached.mediator_id,
    reached.cause_id,
    reached.mechanism,
    reached.curves_id,
    reached.shift_curves,
    reached.has_fixed_paf,
    reached.mediator_id in (
        select pairs.risk_id from pairs
        where pairs.kind = 'exposure'
    ) as mediator_has_curves
from reached
-- The curves of a risk's indicators give it PAFs too, through a mechanism of their own.
anti join pairs as given
    on
        reached.cause_id = given.cause_id
        and (reached.risk_id = given.risk_id or reached.source_id = given.owner_id)
