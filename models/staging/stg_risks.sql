-- The built-in risks, as the study amends them, and its own. One row per risk.
with amendments as (
    select * from {{ source('raw', 'risks') }}
    where set_aside is null
),

members as (
    select
        built_in.sort_order as risk_id,
        built_in.risk,
        coalesce(amendments.parent, built_in.parent) as parent,
        coalesce(amendments.unit, built_in.unit) as unit,
        coalesce(amendments.harmful, built_in.harmful) as harmful,
        coalesce(amendments.monotone, built_in.monotone) as monotone
    from {{ ref('risks') }} as built_in
    left join amendments on built_in.risk = amendments.risk
    union all
    select
        risk_id,
        risk,
        parent,
        unit,
        coalesce(harmful, 'high') as harmful,
        monotone
    from ({{ own_members('risk') }})
)

select
    members.risk_id,
    members.risk,
    parents.risk_id as parent_id,
    members.unit,
    members.harmful,
    members.monotone
from members
left join members as parents on members.parent = parents.risk
