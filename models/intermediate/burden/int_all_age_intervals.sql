-- The all-age intervals that are given beside the finer cells of the same burden, which add up to them.
-- Each width is a share of its total. The cells' widths can give one from `if_independent` to `if_shared`.
with totals as (
    select
        supplied.* exclude (val),
        (supplied.upper - supplied.lower) / supplied.val as width,
        supplied.val * if(supplied.metric = 'Number', 1, people.population / 1e5) as val
    from {{ ref('int_burden_rows') }} as supplied
    left join {{ ref('int_rate_population') }} as people using (place_year_id, sex, age_start, age_end)
    semi join {{ ref('int_disjoint_cells') }} using (place_year_id, cause_id, measure)
    where supplied.age_start = 0 and supplied.age_end = 125 and supplied.val > 0 and supplied.lower is not null
),

cells as (
    select
        totals.place_year_id,
        totals.cause_id,
        totals.measure,
        totals.sex,
        totals.width,
        totals.record_id,
        cells.val / totals.val as share,
        coalesce(cells.upper - cells.lower, 0) / totals.val as cell_width
    from {{ ref('int_supplied_cells') }} as cells
    inner join totals using (place_year_id, cause_id, measure)
    where totals.sex in (cells.sex, 'Both')
)

select
    place_year_id,
    cause_id,
    measure,
    sex,
    width,
    sqrt(sum(cell_width * cell_width)) as if_independent,
    sum(cell_width) as if_shared,
    record_id
from cells
cross join {{ ref('stg_draw_settings') }} as settings
where settings.draws > 0
group by place_year_id, cause_id, measure, sex, width, record_id
having count(*) > 1 and abs(sum(share) - 1) <= 0.02
