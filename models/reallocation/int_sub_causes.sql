-- The causes with burden that take a risk's relative risks from their parent, where one of them is wholly due to
-- that risk. One row per risk and cause. A cause with a pair of its own keeps it, and is not here.
with wiring as (
    select * from {{ source('raw', 'wiring') }}
    where mechanism = 'sub_causes'
),

parents as (
    select
        risks.risk_id,
        causes.cause_id as parent_id,
        indicators.risk_id as curves_id
    from wiring
    inner join {{ ref('stg_risks') }} as risks on wiring.risk = risks.risk
    inner join {{ ref('stg_causes') }} as causes on wiring.cause = causes.cause
    left join wiring as curves on wiring.risk = curves.risk and curves.slot = 'curves'
    left join {{ ref('stg_risks') }} as indicators on curves.source = indicators.risk
    where wiring.slot = 'parent'
),

wholes as (
    select
        risks.risk_id,
        ancestry.cause_id
    from {{ ref('pafs_of_one') }}
    inner join {{ ref('stg_risks') }} as risks using (risk)
    inner join {{ ref('stg_causes') }} as causes using (cause)
    inner join {{ ref('int_cause_ancestry') }} as ancestry on causes.cause_id = ancestry.ancestor_id
),

-- The risk's own pair comes before its indicator's.
members as (
    select distinct
        parents.risk_id,
        parents.parent_id,
        pairs.cause_id
    from parents
    inner join {{ ref('int_pairs') }} as pairs
        on parents.parent_id = pairs.given_cause_id and pairs.risk_id in (parents.risk_id, parents.curves_id)
    left join {{ ref('int_pairs') }} as own on parents.risk_id = own.risk_id and pairs.cause_id = own.cause_id
    where pairs.kind = 'exposure' and (pairs.risk_id = parents.risk_id or own.record_id is null)
)

select
    members.*,
    wholes.cause_id is not null as is_whole
from members
left join wholes on members.risk_id = wholes.risk_id and members.cause_id = wholes.cause_id
qualify bool_or(wholes.cause_id is not null) over (partition by members.risk_id, members.parent_id)
