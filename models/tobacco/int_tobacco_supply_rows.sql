-- Each reported supply, through the three rounds of outliers and the smoothing. One row per place, year and source.
with constants as (
    select map(list(name), list(val)) as named from {{ ref('tobacco_constants') }}
),

-- A year with no smoking prevalence cannot be judged by its cigarettes per smoker.
judged as (
    select
        supply.* exclude (rival_record_id, is_marked),
        supply.val / 365 / nullif(smokers.smoking_share, 0) as per_smoker_per_day,
        case
            when supply.is_marked then 'marked as an outlier'
            when supply.val <= 0 then 'not above zero'
            when per_smoker_per_day <= constants.named['fewest_per_smoker'] then 'too few per smoker'
            when per_smoker_per_day >= constants.named['most_per_smoker'] then 'too many per smoker'
        end as left_out
    from {{ ref('stg_tobacco_supply') }} as supply
    left join {{ ref('int_tobacco_smokers') }} as smokers using (location_id, year)
    cross join constants
),

-- The window is centred, and slides inwards at the ends of a series to keep its length.
windows as (
    select
        judged.*,
        constants.named['rolling_years'] as span,
        greatest(
            min(year) over series, least(year - span / 2 + 1, max(year) over series - span + 1)
        ) as window_start
    from judged
    cross join constants
    where left_out is null
    window series as (partition by location_id, source)
),

rolling as (
    select
        own.record_id,
        {{ exact_sum('near.val') }} / count(*) as rolling_mean
    from windows as own
    inner join windows as near
        on
            own.location_id = near.location_id
            and own.source = near.source
            and near.year between own.window_start and own.window_start + own.span - 1
    group by own.record_id
),

cleaned as (
    select
        judged.* exclude (left_out),
        rolling.rolling_mean,
        coalesce(judged.left_out, if(
            abs(judged.val / rolling.rolling_mean - 1) > constants.named['farthest_from_mean'],
            'far from its rolling mean',
            null
        )) as left_out
    from judged
    left join rolling using (record_id)
    cross join constants
),

-- A mean with neighbours on one side only would flatten a trend, so those years keep their own value.
smoothed as (
    select
        own.record_id,
        if(
            min(near.year) < own.year and max(near.year) > own.year, {{ exact_sum('near.val') }} / count(*), own.val
        ) as smoothed
    from cleaned as own
    inner join cleaned as near using (location_id, source)
    cross join constants
    where
        own.left_out is null
        and near.left_out is null
        and abs(near.year - own.year) <= constants.named['smoothing_years'] / 2
    group by own.record_id, own.year, own.val
)

select
    cleaned.*,
    smoothed.smoothed
from cleaned
left join smoothed using (record_id)
