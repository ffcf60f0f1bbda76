-- The trends that cells follow. A parent's trend is that of all its deaths, so the causes under it that have none of
-- their own take what the others leave: (parent's deaths - the others') / their own, at the base year's population.
with given as (
    select * from {{ ref('int_given_trends') }}
),

group_bands as (
    select
        groups.group_id,
        bands.band_id
    from {{ ref('int_groups') }} as groups
    inner join {{ ref('int_life_bands') }} as bands on {{ covers('bands', 'groups') }}
),

deaths as (
    select
        place_year_id,
        group_id,
        sources.source_id as cause_id,
        sources.inner_id,
        {{ exact_sum('cells.val') }} as val
    from {{ ref('int_burden_cells') }} as cells
    inner join {{ ref('int_trend_sources') }} as sources using (place_year_id, group_id, cause_id)
    where cells.measure = 'Deaths'
    group by place_year_id, group_id, sources.source_id, sources.inner_id
),

inside as (
    select
        place_year_id,
        group_id,
        step,
        cause_id as inner_id,
        trend as inner_trend
    from given
),

scales as (
    select
        place_year_id,
        cause_id,
        step,
        group_bands.band_id,
        1 + {{ exact_sum('deaths.val * coalesce(given.trend - inside.inner_trend, 0)') }}
        / nullif({{ exact_sum('if(deaths.inner_id is null, deaths.val * given.trend, 0)') }}, 0) as scale
    from deaths
    inner join group_bands using (group_id)
    inner join given using (place_year_id, group_id, cause_id)
    left join inside using (place_year_id, group_id, inner_id, step)
    group by place_year_id, cause_id, step, group_bands.band_id
),

followed as (
    select
        place_year_id,
        group_id,
        source_id as cause_id
    from {{ ref('int_trend_sources') }}
    where inner_id is null
)

select
    place_year_id,
    group_id,
    cause_id,
    list(given.trend * coalesce(scales.scale, 1) order by step) as trends
from given
semi join followed using (place_year_id, group_id, cause_id)
left join group_bands using (group_id)
left join scales using (place_year_id, cause_id, step, band_id)
group by place_year_id, group_id, cause_id
