-- Burden in cells that share nobody and no cause. A parent cause keeps what its supplied children leave,
-- with its own relative interval, so that adding them back gives the parent's own burden.
with children as (
    select
        whole_cell_id as cell_id,
        {{ exact_sum('part_val') }} as val
    from {{ ref('int_cause_overlaps') }}
    group by whole_cell_id
),

cells as (
    select
        supplied.*,
        children.cell_id is not null as is_rest_of_cause,
        if(children.val > 0, 1 - children.val / nullif(supplied.val, 0), 1) as share_left
    from {{ ref('int_supplied_cells') }} as supplied
    left join children on supplied.cell_id = children.cell_id
)

select
    * exclude (share_left, val, lower, upper),
    val * share_left as val,
    lower * share_left as lower,
    upper * share_left as upper
from cells
where share_left > 1e-9
