-- The risk functions that overlap each group, and which of them wins for each cause, measure and category.
with outcomes as (
    select
        group_id,
        cause_id,
        paf_measure,
        bool_or(has_burden) as has_burden
    from {{ ref('int_outcome_groups') }}
    group by group_id, cause_id, paf_measure
),

candidates as (
    select
        outcomes.*,
        pairs.risk_id,
        pairs.kind,
        functions.function_id,
        functions.category_key,
        functions.sex,
        functions.age_start,
        functions.age_end,
        scopes.measure_rank
    from outcomes
    inner join {{ ref('int_groups') }} as groups on outcomes.group_id = groups.group_id
    inner join {{ ref('int_pair_sources') }} as pairs on outcomes.cause_id = pairs.cause_id and pairs.kind != 'supplied'
    inner join {{ ref('int_risk_functions') }} as functions
        on
            pairs.risk_id = functions.risk_id
            and pairs.given_cause_id = functions.cause_id
            and {{ overlaps('functions', 'groups') }}
    inner join {{ ref('int_measure_scopes') }} as scopes
        on functions.measure = scopes.scope and outcomes.paf_measure = scopes.measure
    qualify pairs.distance = min(pairs.distance) over (
        partition by outcomes.group_id, outcomes.cause_id, outcomes.paf_measure, pairs.risk_id
    )
)

{{ most_specific(
    'candidates', ['group_id', 'cause_id', 'paf_measure', 'risk_id', 'category_key'], ['measure_rank']
) }}
