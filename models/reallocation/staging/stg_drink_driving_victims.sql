-- Who dies in the crashes of drunk drivers. One row per cause, place (null: all), drivers' band and victims' band.
with needed as (
    select
        victims.record_id,
        causes.cause_id,
        locations.location_id,
        coalesce(victims.driver_sex, 'Both') as driver_sex,
        coalesce(victims.driver_age, 'All ages') as driver_age,
        {{ band_or_all('victims') }},
        victims.val,
        coalesce(victims.deaths_per_crash, 1) as deaths_per_crash
    from {{ source('raw', 'drink_driving_victims') }} as victims
    inner join {{ ref('stg_causes') }} as causes on victims.cause = causes.cause
    left join {{ ref('stg_locations') }} as locations on victims.location = locations.location
    where victims.set_aside is null and (victims.location is null or locations.location_id is not null)
)

{{ one_row_per(
    'needed',
    ['cause_id', 'location_id', 'driver_sex', 'driver_age', 'sex', 'age_start', 'age_end'],
    ['val', 'deaths_per_crash']
) }}
