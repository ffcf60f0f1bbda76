with held_out as (
    select
        series_id,
        unnest(pieces) as piece,
        unnest(fitted) as fitted,
        unnest(prediction) as prediction,
        unnest(lower) as lower,
        unnest(upper) as upper,
        unnest(non_sampling_variance) as non_sampling_variance
    from {{ ref('int_exposure_fits') }}
),

pieces as (
    select
        pieces.* exclude (series_id, survey_id, location_id, year),
        held_out.* exclude (series_id, piece)
    from {{ ref('int_observation_pieces') }} as pieces
    left join held_out using (series_id, piece)
),

bands as (
    select * from {{ ref('int_model_bands') }}
)

select
    observations.observation_id,
    risks.risk,
    observations.label as category,
    locations.location,
    locations.iso3,
    observations.year,
    observations.source,
    nullif(observations.definition, '') as definition,
    observations.sex as reported_sex,
    {{ age_label('observations') }} as reported_age,
    observations.val as reported,
    sqrt(variances.variance) as reported_se,
    variances.variance_from,
    observations.sample_size,
    observations.sd as reported_sd,
    observations.is_tabulated,
    observations.is_outlier,
    coalesce(observations.left_out, if(pieces.band_start is null, 'outside the modelled ages', null)) as left_out,
    adjusted.beta as crosswalk_beta,
    adjusted.val as adjusted,
    sqrt(adjusted.sampling_variance + adjusted.crosswalk_variance) as adjusted_se,
    coalesce(pieces.sex, observations.sex) as sex,
    if(pieces.piece is null, reported_age, {{ age_label('pieces') }}) as age,
    pieces.share as split_share,
    pieces.val as split,
    sqrt(pieces.variance) as split_se,
    if(bands.risk_id is null, null, {{ age_label('bands') }}) as model_age,
    if(bands.risk_id is null, null, pieces.band_val) as model_input,
    sqrt(pieces.non_sampling_variance) as non_sampling_sd,
    estimates.stage_one,
    estimates.stage_two,
    estimates.stage_three,
    coalesce(pieces.fitted, estimates.val) as estimate,
    pieces.prediction as held_out,
    pieces.lower as held_out_lower,
    pieces.upper as held_out_upper,
    sources.path,
    if(observations.is_tabulated, null, observations.record_id % {{ rows_per_source() }}) as row_number,
    sources.citation,
    if(observations.is_tabulated, null, observations.record_id) as record_id,
    {{ is_simulated() }}
from {{ ref('int_observations') }} as observations
left join {{ ref('int_observation_variances') }} as variances on observations.observation_id = variances.observation_id
left join {{ ref('int_adjusted_observations') }} as adjusted on observations.observation_id = adjusted.observation_id
left join pieces on observations.observation_id = pieces.observation_id
-- A row that was not split is shown beside the estimates of the band that it lies in, if it lies in one.
left join bands
    on
        observations.risk_id = bands.risk_id
        and bands.sex = coalesce(pieces.band_sex, observations.sex)
        and if(
            pieces.piece is null or pieces.fitted is not null,
            {{ covers_ages('bands', 'observations') }},
            pieces.band_start = bands.age_start
        )
left join {{ ref('int_exposure_estimates') }} as estimates
    on
        observations.risk_id = estimates.risk_id
        and observations.series_key = estimates.series_key
        and observations.location_id = estimates.location_id
        and observations.year = estimates.year
        and bands.sex = estimates.sex
        and bands.age_start = estimates.age_start
inner join {{ ref('stg_risks') }} as risks on observations.risk_id = risks.risk_id
inner join {{ ref('stg_locations') }} as locations on observations.location_id = locations.location_id
inner join {{ source('raw', 'sources') }} as sources
    on observations.record_id // {{ rows_per_source() }} = sources.source_id
order by observations.observation_id, pieces.piece
