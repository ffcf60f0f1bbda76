-- Each observation's sampling variance, and where it came from (GBD 2021 appendix, section 2.2.3).
-- It is null throughout a series that has no measure of uncertainty. ST-GPR then learns all of the noise.
with observations as (
    select
        *,
        -- A handful of people say little about their own variance.
        is_tabulated and sample_size < 10 as is_small,
        if(is_small, null, nullif(coalesce(se, (upper - lower) / (2 * {{ z_95() }})), 0) ^ 2) as reported,
        if(is_small or is_share, null, nullif(sd, 0) ^ 2 / sample_size) as from_sd
    from {{ ref('int_observations') }}
    where not is_outlier
),

-- A missing sample size is taken to be small. A mean's variance between people is regressed on the mean.
by_series as (
    select
        series_id,
        quantile_cont(sample_size, 0.05) as small_size
    from observations
    group by series_id
),

spreads as (
    select
        series_id,
        if(val > 0, ln(val), null) as ln_mean,
        ln(coalesce(reported, from_sd) * sample_size) as ln_spread
    from observations
    where not is_share and coalesce(reported, from_sd) * sample_size > 0
),

regressions as (
    select
        series_id,
        round(avg(ln_mean), 10) as ln_mean,
        round(avg(ln_spread), 10) as ln_spread,
        -- From a constant SD up to one in step with the mean. Few or like means could give any slope.
        round(least(greatest(coalesce(if(var_pop(ln_mean) > 0, regr_slope(ln_spread, ln_mean), 0), 0), 0), 2), 10)
            as slope
    from spreads
    group by series_id
),

from_sizes as (
    select
        observations.*,
        coalesce(observations.sample_size, if(reported is null, by_series.small_size, null)) as size,
        coalesce(
            reported,
            from_sd,
            if(is_share, val * (1 - val), coalesce(
                if(is_small, null, nullif(sd, 0) ^ 2),
                exp(regressions.ln_spread + coalesce(slope * (ln(if(val > 0, val, null)) - regressions.ln_mean), 0))
            )) / size
        ) as usual,
        -- The half-width of Wilson's interval, as a variance. It holds only where it is the larger.
        if(
            is_share and least(val, 1 - val) * size < 20,
            (val * (1 - val) / size + ({{ z_95() }} / size / 2) ^ 2) / (1 + {{ z_95() }} ^ 2 / size) ^ 2,
            null
        ) as wilson,
        greatest(usual, wilson) as known
    from observations
    inner join by_series using (series_id)
    left join regressions using (series_id)
),

-- Failing all that, a large variance from the nearest place above that has any.
nearby as (
    select
        from_sizes.series_id,
        ancestry.ancestor_id,
        quantile_cont(from_sizes.known, 0.95) as large
    from from_sizes
    inner join {{ ref('int_location_ancestry') }} as ancestry using (location_id)
    where from_sizes.known is not null
    group by from_sizes.series_id, ancestry.ancestor_id
),

borrowed as (
    select
        from_sizes.observation_id,
        arg_min(nearby.large, ancestry.distance) as large
    from from_sizes
    inner join {{ ref('int_location_ancestry') }} as ancestry using (location_id)
    inner join nearby on from_sizes.series_id = nearby.series_id and ancestry.ancestor_id = nearby.ancestor_id
    where from_sizes.known is null
    group by from_sizes.observation_id
)

select
    observation_id,
    coalesce(known, large) as variance,
    case
        when wilson > usual then 'Wilson interval'
        when reported is not null then if(is_tabulated, 'survey design', 'reported')
        when known is not null then if(sample_size is null, 'imputed sample size', 'sample size')
        when large is not null then 'other observations'
        else 'none'
    end as variance_from
from from_sizes
left join borrowed using (observation_id)
