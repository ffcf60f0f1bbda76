-- Rolls cells up the causes, and YLLs with YLDs into DALYs. `number` sums the cells' means, and
-- `cell_ids` lets the same sum be taken draw by draw.
with cells as (
    select
        cell_id,
        place_year_id,
        group_id,
        risk_id,
        cause_id,
        unnest(if(in_dalys, [measure, 'DALYs'], [measure])) as measure,
        number,
        is_known,
        lacks_exposure
    from {{ ref('int_place_draws') }}
)

select
    cells.place_year_id,
    causes.ancestor_id as cause_id,
    cells.measure,
    cells.risk_id,
    cells.group_id,
    sum(cells.number) as number,
    bool_or(cells.is_known) as is_known,
    bool_or(cells.lacks_exposure) as lacks_exposure,
    list(cells.cell_id) as cell_ids
from cells
inner join {{ ref('int_cause_ancestry') }} as causes on cells.cause_id = causes.cause_id
group by cells.place_year_id, causes.ancestor_id, cells.measure, cells.risk_id, cells.group_id
