{{ config(materialized='view') }}

-- The exposure of every risk and indicator that mechanisms may read, in all of its years: supplied or modelled.
select
    supplied.* exclude (day_id),
    given.draws
from {{ ref('int_supplied_exposure') }} as supplied
left join {{ ref('stg_given_draws') }} as given on supplied.record_id = given.record_id
union all by name
select * exclude (record_id, place_has_data) from {{ ref('int_modelled_exposure') }}
