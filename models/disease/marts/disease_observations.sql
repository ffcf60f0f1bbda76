with fits as (
    select unnest(observations, recursive := true)  -- noqa: AL03
    from {{ ref('int_disease_fits') }}
)

select
    causes.cause,
    locations.location,
    locations.iso3,
    observations.year,
    observations.sex,
    {{ age_label('observations') }} as age,
    observations.measure,
    observations.source,
    map_from_entries(observations.departures) as study_covariates,
    observations.val as reported,
    observations.se as reported_se,
    observations.sample_size,
    observations.left_out,
    fits.fitted,
    if(sampling.draws > 0, fits.lower, null) as fitted_lower,
    if(sampling.draws > 0, fits.upper, null) as fitted_upper,
    fits.residual,
    fits.estimate,
    sources.path,
    observations.record_id % {{ rows_per_source() }} as row_number,
    sources.citation,
    observations.record_id,
    {{ is_simulated() }}
from {{ ref('int_disease_observations') }} as observations
left join fits using (observation_id)
inner join {{ ref('stg_causes') }} as causes using (cause_id)
inner join {{ ref('stg_locations') }} as locations using (location_id)
inner join {{ source('raw', 'sources') }} as sources
    on observations.record_id // {{ rows_per_source() }} = sources.source_id
cross join {{ ref('stg_draw_settings') }} as sampling
order by observation_id
