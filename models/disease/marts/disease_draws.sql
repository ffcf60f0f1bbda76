{{ config(materialized='view') }}

select
    causes.cause,
    locations.location,
    locations.iso3,
    estimates.year,
    estimates.sex,
    {{ age_label('estimates') }} as age,
    estimates.measure,
    estimates.draws,
    {{ is_simulated() }}
from {{ ref('int_disease_estimates') }} as estimates
inner join {{ ref('stg_causes') }} as causes using (cause_id)
inner join {{ ref('stg_locations') }} as locations using (location_id)
where estimates.draws is not null
