{{ config(materialized='view') }}
select * exclude (is_sev) from {{ ref('int_changes') }}
where not is_sev
