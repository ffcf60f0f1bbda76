-- Every roll-up: over ages and sexes, up the causes, and YLLs with YLDs into DALYs. A total is a weighted
-- sum of disjoint cells. `number` is that sum of the cells' means, and `cell_ids` and `weights` let the
-- same sum be taken draw by draw.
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
    weights.target_id,
    cells.risk_id,
    causes.ancestor_id as cause_id,
    cells.measure,
    sum(weights.weight * cells.number) as number,
    bool_or(cells.is_known) as is_known,
    bool_or(cells.lacks_exposure) as lacks_exposure,
    list(cells.cell_id) as cell_ids,
    list(weights.weight) as weights
from cells
inner join {{ ref('int_cause_ancestry') }} as causes on cells.cause_id = causes.cause_id
inner join {{ ref('int_target_weights') }} as weights
    on cells.place_year_id = weights.place_year_id and cells.group_id = weights.group_id
group by cells.place_year_id, weights.target_id, cells.risk_id, causes.ancestor_id, cells.measure
