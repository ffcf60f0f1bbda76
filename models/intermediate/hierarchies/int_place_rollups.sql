-- Which computed places make up each reported place, so that nobody is counted twice.
--   * A place that its supplied children cover whole gives way to them.
--   * A place that they cover only in part is computed itself, and they are not added to it again.
--   * A parent is reported when it holds two or more computed places.
-- One row per computed place-year (`part_id`) and reported place-year that holds it, itself included.
with supplied as (
    select * from {{ ref('stg_place_years') }}
),

ancestry as (
    select * from {{ ref('int_location_ancestry') }}
),

leaves as (
    select * from {{ ref('int_location_leaves') }}
),

covered_by_children as (
    select
        ancestry.ancestor_id as location_id,
        supplied.year
    from supplied
    inner join ancestry on supplied.location_id = ancestry.location_id and ancestry.distance > 0
    inner join leaves on supplied.location_id = leaves.location_id
    group by ancestry.ancestor_id, supplied.year
    having
        count(distinct leaves.leaf_id) = (
            select count(*) from leaves as all_leaves
            where all_leaves.location_id = ancestry.ancestor_id
        )
),

computed as (
    select supplied.*
    from supplied
    anti join covered_by_children
        on supplied.location_id = covered_by_children.location_id and supplied.year = covered_by_children.year
),

paths as (
    select
        computed.place_year_id as part_id,
        computed.location_id as part_location_id,
        {{ place_year_id('ancestry.ancestor_id', 'computed.year') }} as place_year_id,
        ancestry.ancestor_id as location_id,
        computed.year,
        ancestry.distance
    from computed
    inner join ancestry on computed.location_id = ancestry.location_id
),

below_next_computed as (
    select paths.*
    from paths
    left join computed on paths.place_year_id = computed.place_year_id and paths.distance > 0
    qualify count(computed.place_year_id) over (partition by paths.part_id order by paths.distance) = 0
)

select * from below_next_computed
qualify distance = 0 or count(*) over (partition by place_year_id) >= 2
