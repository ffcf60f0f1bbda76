-- The places with a supply that was kept. `path` runs from Global through their super-region and region to themselves.
select
    locations.location_id,
    list_append(list(built_in.location order by built_in.level), locations.location) as path
from {{ ref('stg_locations') }} as locations
inner join {{ ref('int_location_ancestry') }} as ancestry using (location_id)
inner join {{ ref('locations') }} as built_in on ancestry.ancestor_id = built_in.sort_order and built_in.level <= 2
where
    locations.location_id in (
        select supply.location_id from {{ ref('int_tobacco_supply_rows') }} as supply
        where supply.left_out is null
    )
group by locations.location_id, locations.location
