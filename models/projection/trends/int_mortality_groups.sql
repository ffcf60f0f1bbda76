-- The groups whose mortality is projected in each place. YLDs have no trend.
select distinct
    cells.place_year_id,
    groups.*
from {{ ref('int_burden_cells') }} as cells
semi join {{ ref('int_projected_places') }} using (place_year_id)
inner join {{ ref('int_groups') }} as groups using (group_id)
where cells.measure != 'YLDs'
