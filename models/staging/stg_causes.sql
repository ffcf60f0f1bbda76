-- The built-in causes and the study's own, which have no age or sex limits. One row per cause.
with members as (
    select
        * exclude (gbd_id, sort_order),
        sort_order as cause_id
    from {{ ref('causes') }}
    union all by name
    select
        cause_id,
        cause,
        parent,
        0 as yll_age_start,
        125 as yll_age_end,
        0 as yld_age_start,
        125 as yld_age_end
    from ({{ own_members('cause') }})
    union all by name
    select
        cast(5000 + row_number() over (order by cause) as integer) as cause_id,
        cause
    from {{ ref('outcomes') }}
)

select
    members.cause_id,
    members.cause,
    parents.cause_id as parent_id,
    coalesce(members.sex, 'Both') as sex,
    members.yll_age_start,
    members.yll_age_end,
    members.yld_age_start,
    members.yld_age_end
from members
left join members as parents on members.parent = parents.cause
