{{ config(materialized='view') }}

-- Exposure as it was supplied, with the levels that microenvironments give.
select * exclude (rival_record_id) from {{ ref('stg_exposure') }}
anti join {{ ref('int_timed_exposure') }} using (risk_id, location_id, category_key)
union all by name
select * from {{ ref('int_timed_exposure') }}
