-- The base year's burden, with the cells that will move alike joined. `paf_measure` is null for those that no exposure
-- changes, and `trends` for those that have none.
with cells as (
    select
        cells.place_year_id,
        causes.reported_id as cause_id,
        cells.measure,
        cells.in_dalys,
        cells.group_id,
        if(causes.is_changed, cells.paf_measure, null) as paf_measure,
        if(cells.measure = 'YLDs', null, sources.source_id) as source_id,
        coalesce(causes.lag_years, 0) as lag_years,
        cells.burden_id,
        cells.val
    from {{ ref('int_outcome_cells') }} as cells
    semi join {{ ref('int_projected_places') }} using (place_year_id)
    inner join {{ ref('int_projected_causes') }} as causes using (cause_id)
    left join {{ ref('int_cell_trends') }} as sources using (place_year_id, group_id, cause_id)
),

joined as (
    select
        * exclude (burden_id, val),
        list_sort(list(burden_id)) as burden_ids,
        {{ exact_sum('val') }} as val
    from cells
    group by all
)

select
    row_number() over (
        order by
            joined.place_year_id, joined.cause_id, joined.measure, joined.in_dalys,
            joined.group_id, joined.paf_measure, joined.source_id
    ) as row_id,
    joined.*,
    groups.sex,
    groups.age_start,
    groups.age_end,
    trends.trends
from joined
inner join {{ ref('int_groups') }} as groups on joined.group_id = groups.group_id
left join {{ ref('int_mortality_trends') }} as trends
    on
        joined.place_year_id = trends.place_year_id
        and joined.group_id = trends.group_id
        and joined.source_id = trends.cause_id
