{{ config(materialized='view') }}
select * exclude (is_checked) from {{ ref('int_decomposition') }}
