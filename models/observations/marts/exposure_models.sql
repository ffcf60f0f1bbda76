with counts as (
    select
        series_id,
        cast(count(*) as integer) as observations,
        cast(count(distinct survey_id) as integer) as surveys,
        cast(count(distinct location_id) as integer) as places
    from {{ ref('int_adjusted_observations') }}
    group by series_id
)

select
    models.risk,
    series.category,
    models.model,
    series.scale,
    counts.observations,
    counts.surveys,
    counts.places,
    fits.stage_one,
    if(models.model = 'st-gpr', models.uncertainty, null) as uncertainty,
    fits.zeta,
    fits.time_decay,
    fits.age_decay,
    fits.length_scale,
    fits.amplitude,
    fits.held_out_count,
    fits.rmse as held_out_rmse,
    fits.coverage as held_out_coverage,
    fits.coefficients,
    {{ is_simulated() }}
from {{ ref('int_exposure_series') }} as series
inner join {{ ref('int_exposure_fits') }} as fits using (series_id)
inner join counts using (series_id)
inner join {{ ref('stg_exposure_models') }} as models using (risk_id)
order by series_id
