-- The pairs that each variant acts on. A parent whose PAF is computed from its children's exposure stands for them,
-- and so changes when they do. On a shared curve, a child takes the parent's PAF (`paf_risk_id`) if it alone is named.
-- `source` is where the PAF comes from: 'generic', 'mechanism', or 'supplied', which no exposure can change.
with derived as (
    select distinct
        group_id,
        cause_id,
        paf_measure,
        risk_id
    from {{ ref('int_derived_pafs') }}
),

pairs as (
    select
        pairs.*,
        case
            when pairs.role != 'supplied' then 'generic'
            when derived.risk_id is not null then 'mechanism'
            else 'supplied'
        end as source
    from {{ ref('int_pair_groups') }} as pairs
    left join derived using (group_id, cause_id, paf_measure, risk_id)
),

named as (
    select
        risks.variant_id,
        pairs.*,
        bool_or(risks.is_exposed_anew) as is_exposed_anew
    from {{ ref('int_variant_risks') }} as risks
    inner join pairs using (risk_id)
    group by all
),

with_parents as (
    select
        named.*,
        parents.risk_id as parent_id,
        parents.source as parent_source,
        shared.risk_id is not null as is_sharing
    from named
    inner join {{ ref('int_risk_ancestry') }} as ancestry on named.risk_id = ancestry.risk_id and ancestry.distance > 0
    inner join pairs as parents
        on
            ancestry.ancestor_id = parents.risk_id
            and named.group_id = parents.group_id
            and named.cause_id = parents.cause_id
            and named.paf_measure = parents.paf_measure
    left join {{ ref('stg_shared_curves') }} as shared
        on named.risk_id = shared.risk_id and parents.risk_id = shared.curve_risk_id
    where named.is_exposed_anew and parents.source != 'supplied'
),

sharing as (
    select
        *,
        count(*) over (partition by variant_id, group_id, cause_id, paf_measure, parent_id) as named_children
    from with_parents
    where is_sharing
),

acted_on as (
    select
        named.variant_id,
        named.group_id,
        named.cause_id,
        named.paf_measure,
        named.risk_id,
        coalesce(sharing.parent_id, named.risk_id) as paf_risk_id,
        coalesce(sharing.parent_source, named.source) as source,
        named.is_exposed_anew
    from named
    left join sharing using (variant_id, group_id, cause_id, paf_measure, risk_id)
    where coalesce(sharing.named_children, 1) = 1
    union all
    select
        variant_id,
        group_id,
        cause_id,
        paf_measure,
        parent_id as risk_id,
        parent_id as paf_risk_id,
        parent_source as source,
        true as is_exposed_anew
    from with_parents
)

select
    * exclude (is_exposed_anew),
    bool_or(is_exposed_anew) as is_exposed_anew
from acted_on
group by all
