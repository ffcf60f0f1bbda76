-- Every relative risk, supplied or fitted. One row per risk, cause, band, measure and category or level.
-- A fitted one is drawn from `ln_rr`, `loadings` and `attenuation`. Its bounds take the factor as known.
with points as (
    select
        risk_id,
        cause_id,
        record_id,
        unnest(points) as point
    from {{ ref('int_evidence_fits') }}
),

by_age as (
    select
        points.*,
        if(points.point.level is null, 0, min(points.point.ln_rr) over (partition by risk_id, cause_id))
            as lowest_ln_rr,
        settings.sex,
        settings.measure,
        coalesce(factors.age_start, settings.age_start) as age_start,
        coalesce(factors.age_end, settings.age_end) as age_end,
        if(
            factors.val is null,
            null,
            { 'val': factors.val, 'lower': factors.lower, 'upper': factors.upper, 'scale': factors.scale }
        ) as attenuation
    from points
    inner join {{ ref('stg_evidence_settings') }} as settings using (risk_id, cause_id)
    left join {{ ref('int_age_factors') }} as factors using (risk_id, cause_id)
)

select
    * exclude (rival_record_id),
    false as is_fitted
from {{ ref('stg_relative_risks') }}
union all by name
select
    * exclude (point, lowest_ln_rr),
    true as is_fitted,
    point.category,
    lower(coalesce(point.category, '')) as category_key,
    point.level,
    point.per,
    point.ln_rr,
    point.loadings,
    {{ attenuated('point.ln_rr') }} as val,
    {{ attenuated('point.ln_rr - ' ~ z_95() ~ ' * point.sd') }} as lower,
    {{ attenuated('point.ln_rr + ' ~ z_95() ~ ' * point.sd') }} as upper,
    {{ attenuated('point.ln_rr - ' ~ z_95() ~ ' * point.inner_sd') }} as inner_lower,
    {{ attenuated('point.ln_rr + ' ~ z_95() ~ ' * point.inner_sd') }} as inner_upper,
    {{ attenuated('point.ln_rr - ' ~ z_95() ~ ' * point.outer_sd') }} as outer_lower,
    {{ attenuated('point.ln_rr + ' ~ z_95() ~ ' * point.outer_sd') }} as outer_upper,
    {{ attenuated('point.ln_bprf') }} as burden_of_proof
from by_age
