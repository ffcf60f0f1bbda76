-- The mortality forecasts that overlap each group, and which wins for each cause.
with series as (
    {{ yearly_series(ref('stg_mortality_forecasts'), ['cause_id', 'location_id', 'sex', 'age_start', 'age_end']) }}
),

in_place as (
    {{ in_projected_places('series') }}
)

{{ matched_to_mortality('in_place', ['cause_id']) }}
