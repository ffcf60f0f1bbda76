-- Every two years of a reported place, as a row for the earlier and a row for the later.
-- `is_checked` marks the few whose decomposition a build checks: the whole span of a place, and of a small parent.
with covered as (
    select
        rollups.place_year_id,
        list_sort(list(leaves.leaf_id)) as leaf_ids,
        count(distinct rollups.part_id) as parts
    from {{ ref('int_place_rollups') }} as rollups
    inner join {{ ref('int_location_leaves') }} as leaves on rollups.part_location_id = leaves.location_id
    group by rollups.place_year_id
),

places as (
    select
        places.*,
        hash(covered.leaf_ids) as territory,
        coalesce(covered.parts, 1) as parts
    from {{ ref('int_place_years') }} as places
    left join covered using (place_year_id)
),

pairs as (
    select
        earlier.location,
        earlier.iso3,
        earlier.location_level,
        earlier.year as from_year,
        later.year as to_year,
        earlier.place_year_id as from_id,
        later.place_year_id as to_id,
        earlier.territory = later.territory as has_same_places,
        earlier.lacks_places or later.lacks_places as lacks_places,
        row_number() over (
            partition by earlier.is_computed
            order by earlier.parts asc, earlier.place_year_id asc, later.year desc
        ) = 1 as is_checked
    from places as earlier
    inner join places as later on earlier.location_id = later.location_id and earlier.year < later.year
)

select
    *,
    unnest([from_id, to_id]) as place_year_id,
    unnest([false, true]) as is_later
from pairs
