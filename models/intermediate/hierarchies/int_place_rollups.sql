-- Which computed places make up each reported place, so that nobody is counted twice.
--   * A supplied place gives way to its supplied children if they are known to cover it whole: they are all
--     of its built-in divisions, and each has all of its causes and measures.
--   * Any other supplied place is computed itself, and its children are not added to it again.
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

series as (
    select * from {{ ref('stg_burdened_places') }}
),

can_stand_in as (
    select
        children.location_id,
        children.year,
        parents.location_id as ancestor_id
    from supplied as children
    inner join ancestry on children.location_id = ancestry.location_id and ancestry.distance > 0
    inner join supplied as parents on ancestry.ancestor_id = parents.location_id and children.year = parents.year
    inner join series as theirs on children.location = theirs.location and children.year = theirs.year
    inner join series as wanted on parents.location = wanted.location and parents.year = wanted.year
    inner join {{ ref('stg_locations') }} as locations on children.location_id = locations.location_id
    where not locations.is_own and list_has_all(theirs.names, wanted.names)
),

covered_by_children as (
    select
        can_stand_in.ancestor_id as location_id,
        can_stand_in.year
    from can_stand_in
    inner join leaves on can_stand_in.location_id = leaves.location_id
    group by can_stand_in.ancestor_id, can_stand_in.year
    having
        count(distinct leaves.leaf_id) = (
            select count(*) from leaves as all_leaves
            where all_leaves.location_id = can_stand_in.ancestor_id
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
