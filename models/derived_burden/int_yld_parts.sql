-- The share of each cell's derived YLDs that each part of its cause gives. The weights' draws are mixed by it.
with parts as (
    select
        ylds.*,
        bands.band_id
    from {{ ref('int_prevalence_ylds') }} as ylds
    inner join {{ ref('int_bands') }} as bands using (sex, age_start, age_end)
    qualify ylds.metric = min(ylds.metric) over (partition by ylds.place_year_id, ylds.cause_id, bands.band_id)
),

wholes as (
    select
        place_year_id,
        cause_id,
        band_id,
        {{ exact_sum('val') }} as total,
        count(*) as part_count
    from parts
    group by place_year_id, cause_id, band_id
)

select
    cells.place_year_id,
    groups.group_id,
    cells.cause_id,
    parts.part,
    if(wholes.total > 0, parts.val / wholes.total, 1 / wholes.part_count) as share
from {{ ref('int_disjoint_cells') }} as cells
inner join {{ ref('int_groups') }} as groups using (sex, age_start, age_end)
inner join parts using (place_year_id, cause_id, band_id)
inner join wholes using (place_year_id, cause_id, band_id)
where cells.measure = 'YLDs'
