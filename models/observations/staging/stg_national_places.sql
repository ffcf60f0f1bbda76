-- Each place that can be modelled, with itself and the places above it, up to its country.
-- A study's own place that lies in no country counts as one. GBD's regions are not modelled.
with paths as (
    {{ ancestry(ref('stg_locations'), 'location_id') }}
),

regions as (
    select sort_order as location_id from {{ ref('locations') }}
    where level < 3
)

select
    *,
    arg_max(ancestor_id, distance) over (partition by location_id) as country_id
from paths
where ancestor_id not in (select regions.location_id from regions)
