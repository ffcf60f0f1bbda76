-- Point prevalence, as a Number or a Rate. One row per place, year, band, cause, part and metric.
-- point = period x duration / (recall + duration - 1): GBD 2021's appendix on upper respiratory infections.
with given as (
    select
        prevalence.* exclude (sequela, metric, duration_days),
        causes.cause_id,
        coalesce(lower(prevalence.sequela), '') as part,
        coalesce(prevalence.metric, 'Rate') as metric,
        if(prevalence.metric is null, 1e5, 1) as to_metric,
        if(
            prevalence.recall_days is null,
            prevalence.duration_days,
            coalesce(prevalence.duration_days, durations.duration_days)
        ) as duration_days
    from {{ ref('stg_prevalence_rows') }} as prevalence
    inner join {{ ref('stg_causes') }} as causes on prevalence.cause = causes.cause
    left join {{ ref('default_durations') }} as durations on prevalence.cause = durations.cause
),

converted as (
    select
        * exclude (val, lower, upper, to_metric),
        val * to_metric as before_conversion,
        to_metric * coalesce(duration_days / nullif(recall_days + duration_days - 1, 0), 1) as factor,
        val * factor as val,
        lower * factor as lower,
        upper * factor as upper
    from given
)

{{ one_row_per(
    'converted',
    ['location', 'year', 'cause_id', 'part', 'sex', 'age_start', 'age_end', 'metric'],
    ['val', 'lower', 'upper']
) }}
