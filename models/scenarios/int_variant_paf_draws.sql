{{ config(materialized='view') }}
-- The draws of the PAFs that mechanisms found in the variants. A study without draws has only `val`.
select
    place_year_id,
    variant_id,
    result_id,
    val,
    draws
from {{ ref('int_variant_results') }}
where kind in ('paf', 'kept')
