-- Each cause's level in its hierarchy. The root is level 0.
select
    members.cause_id,
    members.cause,
    max(ancestry.distance) as cause_level
from {{ ref('stg_causes') }} as members
inner join {{ ref('int_cause_ancestry') }} as ancestry on members.cause_id = ancestry.cause_id
group by members.cause_id, members.cause
