{{ config(materialized='view') }}
-- The draws of those cells that come with their own.
select
    cells.place_year_id,
    cells.variant_id,
    cells.group_id,
    cells.risk_id,
    cells.category_key,
    if(cells.origin = 'own', own.draws, null) as draws,
    if(cells.origin = 'own', own.sd_draws, null) as sd_draws,
    own.level_draws
from {{ ref('int_variant_cells') }} as cells
inner join {{ ref('int_given_exposure_draws') }} as own using (place_year_id, group_id, risk_id, category_key)
where cells.origin = 'own' or cells.has_own_level
union all by name
select
    cells.place_year_id,
    cells.variant_id,
    cells.group_id,
    cells.risk_id,
    cells.category_key,
    derived.draws,
    derived.sd_draws,
    derived.level_draws
from {{ ref('int_variant_cells') }} as cells
inner join {{ ref('int_variant_results') }} as derived using (place_year_id, variant_id, result_id)
where cells.origin = 'mechanism' and derived.draws is not null
