-- The impact on each projected cell of each scenario's exposure in each year that it changes (null: missing).
select
    place_year_id,
    cells.row_id,
    impacts.scenario_id,
    impacts.variant_id % 10000 as exposure_year,
    impacts.paf_id,
    impacts.lacks_exposure
from {{ ref('int_impacts') }} as impacts
inner join {{ ref('int_projected_cells') }} as cells using (place_year_id, group_id, cause_id, paf_measure)
where not impacts.is_reported
