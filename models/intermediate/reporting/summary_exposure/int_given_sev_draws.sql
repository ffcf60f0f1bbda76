{{ config(materialized='view') }}
-- The summary exposure values that mechanisms found, with their draws if the study takes any.
select
    place_year_id,
    result_id,
    val,
    draws
from {{ ref('int_mechanism_results') }}
where kind = 'sev'
