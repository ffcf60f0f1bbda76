{{ config(materialized='view', tags=['marts']) }}
-- The change in every estimate between every two years. It is worked out when it is read: each step groups by the
-- labels, and is read once, so that a filter on them reaches the stored rows.
-- Each source meets the pairs by itself, or DuckDB may read all of it.
with estimates as (
    select
        pairs.*,
        totals.target_id,
        totals.risk_id,
        totals.cause_id,
        totals.measure,
        false as is_sev,
        totals.number as val,
        [if(lacks_exposure, 'exposure', null), if(lacks_ages, 'ages', null), if(lacks_causes, 'causes', null)] as gaps
    from {{ ref('int_attributable_totals') }} as totals
    inner join {{ ref('int_year_pairs') }} as pairs using (place_year_id)
    where totals.scenario_id = 0
    union all by name
    select
        * exclude (scenario_id),
        false as is_sev
    from {{ ref('int_kept_draws') }}
    inner join {{ ref('int_year_pairs') }} using (place_year_id)
    where scenario_id = 0
    union all by name
    select
        pairs.*,
        sevs.target_id,
        sevs.risk_id,
        true as is_sev,
        sevs.sev as val,
        [
            if(lacks_exposure, 'exposure', null),
            if(lacks_burden, 'burden', null),
            if(lacks_population, 'population', null)
        ] as gaps,
        sevs.draws
    from {{ ref('int_summary_exposure') }} as sevs
    inner join {{ ref('int_year_pairs') }} as pairs using (place_year_id)
),

-- `factor` turns a stored estimate into each metric that it has.
labelled as (
    select
        estimates.* exclude (place_year_id, from_id, to_id, is_checked, target_id, risk_id, cause_id, measure),
        labels.sex,
        labels.age,
        labels.age_start,
        labels.age_end,
        labels.is_simulated,
        risks.risk,
        risks.risk_level,
        causes.cause,
        causes.cause_level,
        cast(estimates.measure as varchar) as measure,
        metrics.metric,
        if(metrics.metric = 'Rate', labels.to_rate, 1) as factor
    from estimates
    inner join {{ ref('int_mart_labels') }} as labels using (place_year_id, target_id)
    inner join {{ ref('int_risk_levels') }} as risks using (risk_id)
    inner join (values ('Number', false), ('Rate', false), ('SEV', true)) as metrics (metric, is_sev) using (is_sev)
    left join {{ ref('int_cause_levels') }} as causes using (cause_id)
    where metrics.metric != 'Number' or labels.to_count is not null
),

paired as (
    select
        {% for year, side in [('from', 'not is_later'), ('to', 'is_later')] %}
            max(factor) filter (where {{ side }}) as {{ year }}_factor,
            max(val * factor) filter (where {{ side }}) as {{ year }}_val,
            any_value(gaps) filter (where {{ side }}) as {{ year }}_gaps,
            any_value(draws) filter (where {{ side }}) as {{ year }}_draws,
        {% endfor %}
        * exclude (is_later, factor, val, gaps, draws)
    from labelled
    group by all
    having from_gaps is not null and to_gaps is not null
),

-- Totals that lack different things differ by what they lack, which is no change.
compared as (
    select
        *,
        has_same_places and cast(from_gaps as varchar) = cast(to_gaps as varchar) as is_comparable,
        if(is_comparable, to_val - from_val, null) as change,
        if(is_comparable and from_val > 0, to_val / from_val, null) as ratio,
        if(change is null, null, list_transform(
            list_zip(from_draws, to_draws), lambda pair: pair[2] * to_factor - pair[1] * from_factor
        )) as changes,
        if(ratio is not null and list_min(from_draws) > 0, list_transform(
            list_zip(from_draws, to_draws), lambda pair: (pair[2] * to_factor) / (pair[1] * from_factor)
        ), null) as ratios,
        list_aggregate(changes, 'quantile_cont', [0.025, 0.975]) as change_bounds,
        list_aggregate(ratios, 'quantile_cont', [0.025, 0.975]) as ratio_bounds
    from paired
)

select
    location,
    iso3,
    from_year,
    to_year,
    sex,
    age,
    risk,
    cause,
    measure,
    metric,
    from_val,
    to_val,
    change,
    change_bounds[1] as change_lower,
    change_bounds[2] as change_upper,
    {% for end, ratio in [('', 'ratio'), ('_lower', 'ratio_bounds[1]'), ('_upper', 'ratio_bounds[2]')] %}
        100 * ({{ ratio }} - 1) as percent_change{{ end }},
        100 * ln(if({{ ratio }} > 0, {{ ratio }}, null)) / (to_year - from_year) as annual_percent_change{{ end }},
    {% endfor %}
    is_comparable,
    nullif(concat_ws(
        ', ',
        {% for gap in [1, 2, 3] %}
            coalesce(from_gaps[{{ gap }}], to_gaps[{{ gap }}]),
        {% endfor %}
        if(from_factor + to_factor is null, 'population', null),
        if(lacks_places, 'places', null)
    ), '') as lacks,
    lacks is null as is_complete,
    location_level,
    risk_level,
    cause_level,
    age_start,
    age_end,
    is_simulated,
    is_sev
from compared
