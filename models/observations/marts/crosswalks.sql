select
    risks.risk,
    series.category,
    fits.departure as definition,
    series.crosswalk_scale as scale,
    fits.beta,
    fits.beta_se,
    fits.gamma,
    fits.is_supplied,
    {{ is_simulated() }}
from {{ ref('int_crosswalk_fits') }} as fits
inner join {{ ref('int_exposure_series') }} as series using (series_id)
inner join {{ ref('stg_risks') }} as risks using (risk_id)
order by series_id, fits.departure
