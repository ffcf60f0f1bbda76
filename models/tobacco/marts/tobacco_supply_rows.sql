with reported as (
    select * from {{ ref('int_tobacco_supply_rows') }}
),

completed as (
    select * from {{ ref('int_tobacco_supply_sources') }}
),

files as (
    select
        source_id,
        path
    from {{ source('raw', 'sources') }}
)

select
    locations.location,
    locations.iso3,
    year,
    source,
    reported.val as reported,
    reported.per_smoker_per_day,
    reported.rolling_mean,
    reported.left_out,
    reported.smoothed,
    if(completed.is_imputed, completed.val, null) as imputed,
    estimates.val as estimate,
    files.path,
    reported.record_id % {{ rows_per_source() }} as row_number,
    reported.record_id,
    {{ is_simulated() }}
from reported
full join completed using (location_id, year, source)
left join {{ ref('int_tobacco_supply_estimates') }} as estimates using (location_id, year)
inner join {{ ref('stg_locations') }} as locations using (location_id)
left join files on reported.record_id // {{ rows_per_source() }} = files.source_id
order by locations.location, source, year
