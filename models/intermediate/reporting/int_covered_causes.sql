-- The causes whose whole burden is known in a place: supplied itself, or through all the causes under it.
with ancestry as (
    select * from {{ ref('int_cause_ancestry') }}
),

supplied as (
    select distinct
        place_year_id,
        cause_id,
        unnest(if(in_dalys, [measure, 'DALYs'], [measure])) as measure
    from {{ ref('int_burden_series') }}
),

leaves as (
    select
        ancestry.ancestor_id as cause_id,
        limits.measure,
        limits.cause_id as leaf_id,
        count(*) over (partition by ancestry.ancestor_id, limits.measure) as leaves
    from {{ ref('int_cause_limits') }} as limits
    inner join ancestry on limits.cause_id = ancestry.cause_id
    anti join {{ ref('stg_causes') }} as children on limits.cause_id = children.parent_id
),

from_below as (
    select
        supplied.place_year_id,
        ancestry.ancestor_id as cause_id,
        supplied.measure,
        count(distinct leaves.leaf_id) as leaves
    from supplied
    inner join ancestry on supplied.cause_id = ancestry.cause_id and ancestry.distance > 0
    inner join leaves on supplied.cause_id = leaves.cause_id and supplied.measure = leaves.measure
    group by supplied.place_year_id, ancestry.ancestor_id, supplied.measure
)

select * from supplied
union
select
    place_year_id,
    cause_id,
    measure
from from_below
semi join leaves using (cause_id, measure, leaves)
