-- The differences between definitions that crosswalks are fitted to: matched ones, and validation studies' own.
-- A match with a zero has no logarithm, so it is pooled with the next ages of the same two surveys.
{% set surveys = 'series_id, survey_id, other_survey_id, departure, other_departure, sex' %}

with matches as (
    select
        matches.*,
        series.crosswalk_scale as scale,
        {{ to_scale('val', 'series.crosswalk_scale') }} - {{ to_scale('other_val', 'series.crosswalk_scale') }}
        is not null as is_usable
    from {{ ref('int_matched_observations') }} as matches
    inner join {{ ref('int_exposure_series') }} as series using (series_id)
),

numbered as (
    select
        *,
        least(
            count(*) filter (where is_usable) over (
                partition by {{ surveys }} order by age_start, age_end rows between unbounded preceding and 1 preceding
            ),
            count(*) filter (where is_usable) over (partition by {{ surveys }}) - 1
        ) as pool
    from matches
),

pooled as (
    select
        {{ surveys }},
        location_id,
        source,
        other_source,
        year,
        other_year,
        scale,
        min(age_start) as age_start,
        max(age_end) as age_end,
        {{ exact_sum('weight * val') }} / sum(weight) as own,
        {{ exact_sum('weight * other_val') }} / sum(weight) as other,
        {{ exact_sum('weight ^ 2 * variance') }} / sum(weight) ^ 2 as variance,
        {{ exact_sum('weight ^ 2 * other_variance') }} / sum(weight) ^ 2 as other_variance
    from numbered
    group by {{ surveys }}, location_id, source, other_source, year, other_year, scale, pool
),

matched as (
    select
        * exclude (survey_id, other_survey_id, own, other, variance, other_variance),
        concat(survey_id, ' with ', other_survey_id) as study,
        if(survey_id = other_survey_id, 'within a study', 'between studies') as origin,
        {{ to_scale('own', 'scale') }} - {{ to_scale('other', 'scale') }} as difference,
        sqrt(variance / {{ variance_ratio('own', 'scale') }} + other_variance / {{ variance_ratio('other', 'scale') }})
            as se
    from pooled
    where difference is not null
),

pairs as (
    select * from matched
    union all by name
    select
        series.series_id,
        pairs.record_id,
        pairs.source,
        pairs.departure,
        pairs.other_departure,
        pairs.scale,
        'supplied ' || pairs.source as study,
        'supplied' as origin,
        pairs.val as difference,
        pairs.se
    from {{ ref('stg_crosswalk_pairs') }} as pairs
    inner join {{ ref('int_exposure_series') }} as series
        on pairs.risk_id = series.risk_id and list_contains(series.crosswalk_keys, pairs.category_key)
)

select
    row_number() over (order by series_id, study, departure, other_departure, sex, age_start, difference, se)
        as pair_id,
    *
from pairs
