-- Each projected place's net migrants by band and year.
with series as (
    {{ yearly_series(ref('stg_migration'), ['location_id', 'sex', 'age_start', 'age_end']) }}
)

select
    places.place_year_id,
    series.* exclude (location_id)
from series
inner join {{ ref('int_projected_places') }} as places using (location_id)
