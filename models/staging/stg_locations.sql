-- The built-in places and the study's own. One row per place.
with members as (
    select
        sort_order as location_id,
        location,
        parent,
        iso3,
        false as is_own
    from {{ ref('locations') }}
    union all by name
    select
        location_id,
        location,
        parent,
        true as is_own
    from ({{ own_members('location') }})
)

select
    members.location_id,
    members.location,
    parents.location_id as parent_id,
    members.iso3,
    members.is_own
from members
left join members as parents on members.parent = parents.location
