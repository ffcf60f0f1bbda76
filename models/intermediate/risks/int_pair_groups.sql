-- Where each pair applies: at the ages, sexes and measures that have a relative risk or a supplied PAF.
-- On a shared curve, each exposed risk has a row beside the curve's own: `role` says which it is.
-- A mechanism's PAF takes the place of the generic one, and from here on is treated as supplied.
with by_relative_risk as (
    select distinct
        group_id,
        cause_id,
        paf_measure,
        risk_id,
        kind
    from {{ ref('int_function_matches') }}
    where wins
),

supplied_bands as (
    select distinct
        risk_id,
        cause_id,
        sex,
        age_start,
        age_end,
        measure
    from {{ ref('stg_pafs') }}
),

by_supplied_paf as (
    select distinct
        outcomes.group_id,
        outcomes.cause_id,
        outcomes.paf_measure,
        pairs.risk_id,
        pairs.kind
    from {{ ref('int_outcome_groups') }} as outcomes
    inner join {{ ref('int_groups') }} as groups on outcomes.group_id = groups.group_id
    inner join {{ ref('int_pair_sources') }} as pairs on outcomes.cause_id = pairs.cause_id and pairs.kind = 'supplied'
    inner join supplied_bands
        on
            pairs.risk_id = supplied_bands.risk_id
            and pairs.given_cause_id = supplied_bands.cause_id
            and {{ covers('supplied_bands', 'groups') }}
    inner join {{ ref('int_measure_scopes') }} as scopes
        on supplied_bands.measure = scopes.scope and outcomes.paf_measure = scopes.measure
),

-- The base exposure is always needed. The excess is needed if the study has it anywhere.
sharing as (
    select * from {{ ref('stg_shared_curves') }}
    where role = 'base' or risk_id in (select exposure.risk_id from {{ ref('stg_exposed_risks') }} as exposure)
),

generic as (
    select
        * exclude (kind),
        risk_id as curve_risk_id,
        if(kind = 'shared', 'joint', kind) as role
    from (
        select * from by_relative_risk
        union all
        select * from by_supplied_paf
    ) as own
    union all by name
    select
        by_relative_risk.* exclude (risk_id, kind),
        sharing.*
    from by_relative_risk
    inner join sharing on by_relative_risk.risk_id = sharing.curve_risk_id
    where by_relative_risk.kind = 'shared'
),

derived as (
    select distinct
        group_id,
        cause_id,
        paf_measure,
        risk_id,
        risk_id as curve_risk_id,
        'supplied' as role
    from {{ ref('int_derived_pafs') }}
)

select generic.* from generic
anti join derived using (group_id, cause_id, paf_measure, risk_id)
semi join {{ ref('stg_risks') }} as risks on generic.risk_id = risks.risk_id and risks.owner_id is null
union all by name
select * from derived
