-- The exposure that mechanisms derived. One row per place, year, group, risk and category.
with cells as (
    select
        * exclude (group_ids, draws, level_draws, sd_draws),
        unnest(group_ids) as group_id
    from {{ ref('int_mechanism_results') }}
    where kind = 'exposure'
)

select
    cells.place_year_id,
    cells.group_id,
    cells.risk_id,
    cells.category,
    lower(coalesce(cells.category, '')) as category_key,
    cells.level,
    cells.sd,
    cells.val,
    cells.lower,
    cells.upper,
    cells.mechanism,
    cells.result_id
from cells
