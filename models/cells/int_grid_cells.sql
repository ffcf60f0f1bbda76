{{ config(materialized='view') }}

-- The cells with people, in each computed place and year.
select
    places.place_year_id,
    cells.* exclude (location_id, year, cell)
from {{ ref('stg_grid_cells') }} as cells
inner join {{ ref('int_place_years') }} as places
    on cells.location_id = places.location_id and coalesce(cells.year, places.year) = places.year
where places.is_computed and cells.population > 0
