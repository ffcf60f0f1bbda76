{{ config(materialized='view') }}
select * exclude (cause, measure, metric, cause_level, is_sev) from {{ ref('int_changes') }}
where is_sev
