{{ config(materialized='view') }}
-- The cause whose trend each cell of mortality follows, if it follows any.
select * exclude (inner_id) from {{ ref('int_trend_sources') }}
where inner_id is null
