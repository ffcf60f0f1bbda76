{{ config(materialized='view') }}
-- The burden cells with the measure of their PAF and the name that fixes their draws. All ages, sexes,
-- years and measures of a place and cause share one quantile: their errors are far from independent.
-- An all-age interval loosens that, and YLDs from prevalence take their weights' draws too: see int_burden_draws.
select
    cells.* exclude (record_id),
    outcomes.paf_measure,
    concat_ws('|', 'burden', places.location, causes.cause) as draw_name
from {{ ref('int_burden_cells') }} as cells
inner join {{ ref('int_outcome_groups') }} as outcomes using (group_id, cause_id, measure)
inner join {{ ref('int_place_years') }} as places on cells.place_year_id = places.place_year_id
inner join {{ ref('stg_causes') }} as causes on cells.cause_id = causes.cause_id
