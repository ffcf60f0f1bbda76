-- Each risk's level in its hierarchy. The root is level 0.
select
    members.risk_id,
    members.risk,
    max(ancestry.distance) as risk_level
from {{ ref('stg_risks') }} as members
inner join {{ ref('int_risk_ancestry') }} as ancestry on members.risk_id = ancestry.risk_id
group by members.risk_id, members.risk
