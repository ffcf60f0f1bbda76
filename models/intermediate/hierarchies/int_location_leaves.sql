-- The smallest places under each place. A place is whole when the study covers all of them.
-- Where a study divides a country in its own way, GBD's divisions of it do not count.
with locations as (
    select * from {{ ref('stg_locations') }}
),

ancestry as (
    select * from {{ ref('int_location_ancestry') }}
),

in_countries as (
    select ancestry.location_id
    from ancestry
    inner join locations as countries on ancestry.ancestor_id = countries.location_id
    where countries.iso3 is not null
),

built_in_below as (
    select ancestry.*
    from ancestry
    inner join locations on ancestry.location_id = locations.location_id
    where ancestry.distance > 0 and not locations.is_own
),

redivided as (
    select parent_id as location_id
    from locations
    where is_own and parent_id in (select in_countries.location_id from in_countries)
    except
    select built_in_below.ancestor_id
    from built_in_below
    inner join {{ ref('stg_place_years') }} as studied on built_in_below.location_id = studied.location_id
),

leaves as (
    select location_id from locations
    except
    select parent_id from locations
    except
    select built_in_below.location_id
    from built_in_below
    inner join redivided on built_in_below.ancestor_id = redivided.location_id
)

select
    ancestry.ancestor_id as location_id,
    ancestry.location_id as leaf_id
from ancestry
inner join leaves on ancestry.location_id = leaves.location_id
