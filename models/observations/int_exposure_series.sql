-- What is modelled: each risk's mean, and the share of each of its categories and tails. One row per series.
-- `role` is 'mean', 'tail', 'share', or 'total' for a share that only gives the others their sum.
with observations as (
    select * from {{ ref('stg_observations') }}
    where not is_outlier
),

series as (
    select
        risk_id,
        series_key,
        min(label) as category,
        min(level) as level,
        min(above) as above,
        min(below) as below,
        min(val) as lowest,
        max(val) as highest,
        min(record_id) as record_id
    from observations
    group by risk_id, series_key
),

-- The categories describe everyone if their shares sum to 1 wherever all of them were observed together.
sums as (
    select
        risk_id,
        count(*) as categories,
        sum(val) as total
    from observations
    where series_key != '' and coalesce(above, below) is null
    group by risk_id, location_id, year, source, departure, sex, age_start, age_end
),

exhaustive as (
    select risk_id
    from sums
    where
        categories > 1
        and categories = (
            select count(*) from series
            where series.risk_id = sums.risk_id
        )
    group by risk_id
    having bool_and(abs(total - 1) <= 0.02)
),

crosswalk_scales as (
    select
        risk_id,
        category_key,
        scale
    from {{ ref('stg_crosswalks') }}
    union
    select
        risk_id,
        category_key,
        scale
    from {{ ref('stg_crosswalk_pairs') }}
),

described as (
    select
        series.*,
        case
            when series.series_key = '' then 'mean'
            when coalesce(series.above, series.below) is not null then 'tail'
            when series.series_key = lower(models.total) then 'total'
            else 'share'
        end as role,
        -- The crosswalks that hold for it: those of its category, and blank ones unless they are its mean's.
        if(
            role = 'tail' and bool_or(series.series_key = '') over (partition by series.risk_id),
            [series.series_key],
            [series.series_key, '']
        ) as crosswalk_keys,
        case
            when role = 'mean' and not risks.is_share then coalesce(models.scale, if(series.lowest < 0, 'plain', 'log'))
            when role = 'tail' then 'logit'
            else coalesce(models.scale, 'logit')
        end as model_scale,
        coalesce(
            try_cast(models.total as double) = 1,
            models.total is null and series.risk_id in (select exhaustive.risk_id from exhaustive)
        ) as lists_everyone,
        if(role = 'tail', null, models.crosswalk_scale) as given_scale
    from series
    inner join {{ ref('stg_exposure_models') }} as models on series.risk_id = models.risk_id
    inner join {{ ref('stg_risks') }} as risks on series.risk_id = risks.risk_id
)

select
    cast(row_number() over (order by risk_id, series_key) as integer) as series_id,
    * exclude (model_scale, given_scale),
    model_scale as scale,
    coalesce(given_scale, (
        select min(given.scale) from crosswalk_scales as given
        where given.risk_id = described.risk_id and list_contains(described.crosswalk_keys, given.category_key)
    ), model_scale) as crosswalk_scale
from described
