{{ config(materialized='view') }}

-- The draws of the PAFs that mechanisms found. Supplied ones are drawn from their intervals.
select
    place_year_id,
    result_id,
    draws
from {{ ref('int_mechanism_results') }}
where kind = 'paf' and draws is not null
