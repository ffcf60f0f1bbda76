-- Each pair's mediation factors, where the mediator has a PAF too. The study's own, supplied or computed, replace
-- all the built-in ones for that pair. A PAF that comes from shifting mediators is wholly theirs, whatever is given.
-- A factor given for a parent cause holds for the causes under it unless a nearer one is given.
with pairs as (
    select distinct
        risk_id,
        cause_id
    from {{ ref('int_pair_groups') }}
),

with_paf as (
    select
        ancestry.ancestor_id as mediator_id,
        pairs.cause_id
    from pairs
    inner join {{ ref('int_risk_ancestry') }} as ancestry on pairs.risk_id = ancestry.risk_id
),

shifted as (
    select
        risk_id,
        mediator_id,
        cause_id
    from {{ ref('int_shift_pathways') }}
    semi join {{ ref('int_derived_pafs') }} using (risk_id, cause_id, mechanism)
    union
    -- A risk that shifts a grid's exposure, apart from the causes that it also has a curve for.
    select
        pafs.risk_id,
        mediators.risk_id as mediator_id,
        pafs.cause_id
    from {{ source('raw', 'wiring') }} as wiring
    inner join {{ ref('stg_risks') }} as shifters on wiring.source = shifters.risk
    inner join {{ ref('stg_risks') }} as mediators on wiring.risk = mediators.risk
    inner join {{ ref('int_derived_pafs') }} as pafs
        on shifters.risk_id = pafs.risk_id and wiring.mechanism = pafs.mechanism
    anti join {{ ref('int_pairs') }} as direct on pafs.risk_id = direct.risk_id and pafs.cause_id = direct.cause_id
    where wiring.slot = 'shifter'
),

given as (
    select
        risk_id,
        mediator_id,
        cause_id,
        1.0 as val,
        'shift' as origin,
        1 as preference
    from shifted
    union all by name
    select
        *,
        2 as preference
    from {{ ref('int_computed_mediation') }}
    union all by name
    select
        *,
        if(is_built_in, 'built in', 'supplied') as origin,
        if(is_built_in, 3, 2) as preference
    from {{ ref('stg_mediation') }}
),

of_one_origin as (
    select
        mediation.* exclude (cause_id),
        pairs.cause_id,
        mediation.cause_id as given_cause_id,
        ancestry.distance
    from pairs
    inner join {{ ref('int_cause_ancestry') }} as ancestry on pairs.cause_id = ancestry.cause_id
    inner join given as mediation
        on pairs.risk_id = mediation.risk_id and ancestry.ancestor_id = mediation.cause_id
    qualify mediation.preference = min(mediation.preference) over (partition by pairs.risk_id, pairs.cause_id)
),

nearest as (
    select * from of_one_origin
    semi join with_paf using (mediator_id, cause_id)
    qualify distance = min(distance) over (partition by risk_id, mediator_id, cause_id)
)

select
    cast(row_number() over (order by nearest.risk_id, nearest.mediator_id, nearest.cause_id) as integer)
        as mediation_id,
    nearest.risk_id,
    nearest.mediator_id,
    nearest.cause_id,
    nearest.val,
    nearest.lower,
    nearest.upper,
    nearest.record_id,
    nearest.origin,
    concat_ws('|', 'mediation', risks.risk, mediators.risk, causes.cause) as draw_name
from nearest
inner join {{ ref('stg_risks') }} as risks on nearest.risk_id = risks.risk_id
inner join {{ ref('stg_risks') }} as mediators on nearest.mediator_id = mediators.risk_id
inner join {{ ref('stg_causes') }} as causes on nearest.given_cause_id = causes.cause_id
where coalesce(nearest.is_significant, true)
