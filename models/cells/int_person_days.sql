{{ config(materialized='view') }}

-- The days that people lived in each computed place and year, in the surfaces' zone nearest to their annual mean.
with temperatures as (
    select * from {{ ref('stg_daily_temperatures') }}
),

annual_means as (
    select
        location_id,
        year,
        cell,
        {{ exact_sum('val * day_count') }} / {{ exact_sum('day_count') }} as annual_mean
    from temperatures
    where cell is not null
    group by location_id, year, cell
),

placed as (
    select
        places.place_year_id,
        temperatures.record_id,
        temperatures.person_days,
        temperatures.val,
        temperatures.lower,
        temperatures.upper,
        coalesce(temperatures.zone, annual_means.annual_mean) as annual_mean
    from temperatures
    left join annual_means
        on
            temperatures.location_id = annual_means.location_id
            and temperatures.year is not distinct from annual_means.year
            and temperatures.cell = annual_means.cell
    inner join {{ ref('int_place_years') }} as places
        on temperatures.location_id = places.location_id and coalesce(temperatures.year, places.year) = places.year
    where places.is_computed and temperatures.person_days > 0
),

zones as (
    select
        zone,
        coalesce((zone + lag(zone) over (order by zone)) / 2, -1000) as coldest
    from {{ ref('stg_temperature_risks') }}
    group by zone
)

select
    placed.*,
    zones.zone
from placed
asof inner join zones on placed.annual_mean >= zones.coldest
