{{ config(materialized='view') }}

-- Daily temperatures. One row per place, year (null: all), cell and date; or per place, year, zone and temperature.
select
    temperatures.record_id,
    locations.location_id,
    temperatures.year,
    temperatures.cell,
    temperatures.date,
    temperatures.zone,
    coalesce(temperatures.days, 1) as day_count,
    temperatures.population * day_count as person_days,
    temperatures.val,
    coalesce(temperatures.lower, temperatures.val) as lower,
    coalesce(temperatures.upper, temperatures.val) as upper
from {{ source('raw', 'daily_temperatures') }} as temperatures
inner join {{ ref('stg_locations') }} as locations on temperatures.location = locations.location
where temperatures.set_aside is null
