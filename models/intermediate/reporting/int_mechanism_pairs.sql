{{ config(materialized='view') }}

-- The pairs that mechanisms would give a PAF, though no relative risk is given for them: those that are wired,
-- those of a shifted mediator, and those of temperature's surfaces.
-- Any with a PAF through a wider cause is left out.
with wiring as (
    select * from {{ source('raw', 'wiring') }}
),

named as (
    select
        risk,
        cause
    from wiring
    where slot in ('outcome', 'injury', 'share', 'cause') and cause is not null
    union
    select
        wiring.source as risk,
        surfaces.cause
    from wiring
    cross join {{ source('raw', 'temperature_risks') }} as surfaces
    where wiring.slot in ('heat', 'cold')
    union
    select
        listed.risk,
        listed.cause
    from {{ ref('int_shift_pathways') }} as pathways
    inner join {{ ref('stg_risks') }} as risks on pathways.risk_id = risks.risk_id
    inner join {{ ref('stg_risks') }} as mediators on pathways.mediator_id = mediators.risk_id
    inner join {{ ref('mediated_pairs') }} as listed on risks.risk = listed.risk and mediators.risk = listed.mediator
),

with_paf as (
    select distinct
        pairs.risk_id,
        ancestry.cause_id
    from {{ ref('int_pair_groups') }} as pairs
    inner join {{ ref('int_cause_ancestry') }} as ancestry on pairs.cause_id = ancestry.ancestor_id
)

select
    risk_id,
    cause_id
from named
inner join {{ ref('stg_risks') }} using (risk)
inner join {{ ref('stg_causes') }} using (cause)
anti join with_paf using (risk_id, cause_id)
