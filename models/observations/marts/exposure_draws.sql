{{ config(materialized='view') }}

select
    risks.risk,
    series.category,
    locations.location,
    locations.iso3,
    estimates.year,
    estimates.sex,
    {{ age_label('estimates') }} as age,
    estimates.draws,
    estimates.sd_draws,
    {{ is_simulated() }}
from {{ ref('int_exposure_estimates') }} as estimates
left join {{ ref('int_exposure_series') }} as series using (risk_id, series_key)
inner join {{ ref('stg_risks') }} as risks using (risk_id)
inner join {{ ref('stg_locations') }} as locations using (location_id)
where estimates.draws is not null
