{{ config(materialized='view') }}

-- The estimates that are exposure, as `exposure` would hold them: means and categories' shares.
-- A row's `record_id` is one of its observations', so that a fault in it can be traced to a file.
with first_records as (
    select
        risk_id,
        min(record_id) as record_id
    from {{ ref('int_exposure_series') }}
    group by risk_id
)

select
    coalesce(series.record_id, first_records.record_id) as record_id,
    estimates.risk_id,
    estimates.location_id,
    estimates.year,
    estimates.sex,
    estimates.age_start,
    estimates.age_end,
    series.category,
    estimates.series_key as category_key,
    series.level,
    estimates.sd,
    estimates.val,
    estimates.lower,
    estimates.upper,
    places.risk_id is not null as place_has_data,
    estimates.draws,
    estimates.sd_draws
from {{ ref('int_exposure_estimates') }} as estimates
inner join first_records using (risk_id)
left join {{ ref('int_exposure_series') }} as series using (risk_id, series_key)
left join {{ ref('int_observed_places') }} as places using (risk_id, series_key, location_id)
where coalesce(series.role, 'mean') in ('mean', 'share') and estimates.fault is null
