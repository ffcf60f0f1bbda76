-- The drivers' coefficients that overlap each group, and which wins for each cause and term.
-- Where a cause has a forecast, it has no use for them.
with in_place as (
    {{ in_projected_places(ref('stg_mortality_drivers')) }}
),

matches as (
    {{ matched_to_mortality('in_place', ['cause_id', 'covariate', 'form']) }}
),

forecasts as (
    select * from {{ ref('int_forecast_matches') }}
    where wins
)

select * from matches
anti join forecasts using (place_year_id, group_id, cause_id)
