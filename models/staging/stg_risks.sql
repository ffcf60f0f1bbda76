-- The built-in risks, as the study amends them, and its own. One row per risk.
-- An indicator is here too. It has no parent and no PAF: a mechanism reads it for the risk that owns it.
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
    union all by name
    select
        cast(5000 + row_number() over (order by indicator) as integer) as risk_id,
        indicator as risk,
        risk as owner,
        unit,
        harmful,
        is_share
    from {{ ref('indicators') }}
)

select
    members.risk_id,
    members.risk,
    parents.risk_id as parent_id,
    members.unit,
    members.harmful,
    members.monotone,
    owners.risk_id as owner_id,
    coalesce(members.is_share, false) as is_share
from members
left join members as parents on members.parent = parents.risk
left join members as owners on members.owner = owners.risk
