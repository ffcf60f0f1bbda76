-- The computed places of the base year.
select
    places.place_year_id,
    places.location_id,
    places.location,
    projection.base_year,
    projection.last_year
from {{ ref('int_place_years') }} as places
inner join {{ ref('int_projection') }} as projection on places.year = projection.base_year
where places.is_computed and projection.last_year > projection.base_year
