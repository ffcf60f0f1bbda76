{{ config(materialized='view') }}
-- Their draws. A study without draws has only `val`.
select
    place_year_id,
    variant_id,
    result_id,
    val,
    draws
from {{ ref('int_variant_results') }}
where kind in ('paf', 'kept')
