with cell_counts as (
    select
        series_id,
        location_id,
        year,
        band_sex as sex,
        band_start as age_start,
        count(*) as observations
    from {{ ref('int_observation_pieces') }}
    group by series_id, location_id, year, band_sex, band_start
),

divisions as (
    select
        risk_id,
        unnest(if(method = 'rake', location_ids, [parent_id])) as location_id,
        method
    from {{ ref('int_model_divisions') }}
    where method is not null
),

reconciled as (
    select
        risk_id,
        location_id,
        if(bool_or(method = 'rake'), 'raked', 'aggregated') as reconciled
    from divisions
    group by risk_id, location_id
)

select
    risks.risk,
    series.category,
    locations.location,
    locations.iso3,
    year,
    sex,
    {{ age_label('estimates') }} as age,
    estimates.val,
    estimates.lower,
    estimates.upper,
    estimates.sd,
    estimates.stage_one,
    estimates.stage_two,
    estimates.stage_three,
    reconciled.reconciled,
    observed.years is not null as place_has_data,
    list_min(list_transform(observed.years, lambda seen: abs(seen - estimates.year))) as years_from_data,
    cast(coalesce(cell_counts.observations, 0) as integer) as observations,
    estimates.age_start,
    estimates.age_end,
    {{ is_simulated() }}
from (select * exclude (draws, sd_draws) from {{ ref('int_exposure_estimates') }}) as estimates
left join {{ ref('int_exposure_series') }} as series using (risk_id, series_key)
left join {{ ref('int_observed_places') }} as observed using (risk_id, series_key, location_id)
left join cell_counts using (series_id, location_id, year, sex, age_start)
left join reconciled using (risk_id, location_id)
inner join {{ ref('stg_risks') }} as risks using (risk_id)
inner join {{ ref('stg_locations') }} as locations using (location_id)
order by risk_id, series_key, location_id, year, sex, estimates.age_start
