{{ config(materialized='view') }}
-- The rows that hold prevalence. A GBD download has other measures beside it, and may give its id, 5.
select * exclude (measure, set_aside)
from {{ source('raw', 'prevalence') }}
where set_aside is null and (measure is null or regexp_matches(measure, '(?i)prevalen|^5(\.0)?$'))
