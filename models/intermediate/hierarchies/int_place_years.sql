-- Every reported place and year: computed from its own inputs, or summed from those that are.
with rollups as (
    select * from {{ ref('int_place_rollups') }}
),

leaf_counts as (
    select
        location_id,
        count(*) as leaves
    from {{ ref('int_location_leaves') }}
    group by location_id
),

reported as (
    select
        rollups.place_year_id,
        rollups.location_id,
        rollups.year,
        bool_or(rollups.distance = 0) as is_computed,
        sum(leaf_counts.leaves) as leaves
    from rollups
    left join leaf_counts on rollups.part_location_id = leaf_counts.location_id
    group by rollups.place_year_id, rollups.location_id, rollups.year
),

levels as (
    select
        location_id,
        max(distance) as location_level
    from {{ ref('int_location_ancestry') }}
    group by location_id
)

select
    reported.place_year_id,
    reported.location_id,
    locations.location,
    locations.iso3,
    levels.location_level,
    reported.year,
    reported.is_computed,
    coalesce(reported.leaves < leaf_counts.leaves, false) as lacks_places
from reported
inner join {{ ref('stg_locations') }} as locations on reported.location_id = locations.location_id
inner join levels on reported.location_id = levels.location_id
left join leaf_counts on reported.location_id = leaf_counts.location_id
