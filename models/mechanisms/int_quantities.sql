{{ config(materialized='view') }}

-- The exposure of every risk and indicator that mechanisms may read, in all of its years: supplied or modelled.
select * exclude (rival_record_id) from {{ ref('stg_exposure') }}
union all by name
select * exclude (record_id, place_has_data) from {{ ref('int_modelled_exposure') }}
