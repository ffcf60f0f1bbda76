{{ config(materialized='view') }}
-- The PAF of each cell that has one supplied, or found by a mechanism.
select
    place_year_id,
    group_id,
    cause_id,
    paf_measure,
    risk_id,
    val,
    lower,
    upper,
    draw_name,
    {{ given_draws_id('given.draws') }} as result_id
from {{ ref('int_supplied_paf_matches') }}
left join {{ ref('stg_given_draws') }} as given using (record_id)
anti join {{ ref('int_derived_pafs') }} using (place_year_id, group_id, cause_id, paf_measure, risk_id)
where wins
union all by name
select
    * exclude (mechanism),
    '' as draw_name
from {{ ref('int_derived_pafs') }}
where val is not null
