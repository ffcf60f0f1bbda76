{{ config(materialized='view') }}
-- The widths that the draws' totals should have, without row numbers, which a partition's inputs must not hold.
-- YLLs from the life table take the draws' order from their deaths.
select
    intervals.place_year_id,
    intervals.cause_id,
    intervals.measure,
    intervals.sex,
    intervals.width,
    ylls.cause_id is not null as gives_ylls
from {{ ref('int_all_age_intervals') }} as intervals
left join {{ ref('int_burden_series') }} as ylls
    on
        intervals.place_year_id = ylls.place_year_id
        and intervals.cause_id = ylls.cause_id
        and intervals.measure = 'Deaths'
        and ylls.derived_from = 'life table'
