{{ config(materialized='view') }}
-- Scenarios' exposure, as it was supplied and as it was forecast.
select * exclude (rival_record_id) from {{ ref('stg_scenario_rows') }}
union all by name
select * from {{ ref('int_forecast_exposure') }}
