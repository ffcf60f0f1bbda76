{{ config(materialized='view') }}
-- What the PAFs need of `int_category_risks`. A change to anything else there leaves stored partitions valid.
select
    shape_id,
    cause_id,
    paf_measure,
    category_key,
    function_id,
    lacks_category
from {{ ref('int_category_risks') }}
