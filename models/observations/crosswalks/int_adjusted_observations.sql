-- The observations in use, as the reference definition would have found them: the value less the crosswalk's
-- difference, on its scale. The doubt about that difference, and its variance between studies, are added.
-- A zero or a one has no place on the scale, and stays as it is.
with observations as (
    select
        observations.*,
        variances.variance,
        series.crosswalk_scale as scale,
        crosswalks.beta,
        crosswalks.beta_se ^ 2 + crosswalks.gamma as added,
        {{ to_scale('observations.val', 'series.crosswalk_scale') }} - crosswalks.beta as shifted
    from {{ ref('int_observations') }} as observations
    inner join {{ ref('int_observation_variances') }} as variances using (observation_id)
    inner join {{ ref('int_exposure_series') }} as series using (series_id)
    left join {{ ref('int_crosswalk_fits') }} as crosswalks using (series_id, departure)
    where observations.left_out is null
),

adjusted as (
    select
        *,
        coalesce({{ from_scale('shifted', 'scale') }}, val) as unlimited,
        if(is_share, least(greatest(unlimited, 0), 1), unlimited) as adjusted
    from observations
)

select
    observation_id,
    series_id,
    survey_id,
    risk_id,
    location_id,
    year,
    sex,
    age_start,
    age_end,
    record_id,
    sample_size,
    is_share,
    departure = '' as is_reference,
    beta,
    adjusted as val,
    if(shifted is null, 1, {{ variance_ratio('adjusted', 'scale') }} / {{ variance_ratio('val', 'scale') }})
    * variance as sampling_variance,
    if(shifted is null, 0, added * {{ variance_ratio('adjusted', 'scale') }}) as crosswalk_variance,
    if(is_tabulated and sample_size < 10, null, nullif(sd, 0)) * if(val > 0 and scale = 'log', adjusted / val, 1) as sd
from adjusted
