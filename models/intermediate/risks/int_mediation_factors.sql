{{ config(materialized='view') }}
-- The mediation factors in use. A few printed intervals pass 0 or 1, which a share of a risk cannot.
select
    * exclude (record_id, origin, lower, upper),
    if(lower < 0, 0, lower) as lower,
    if(upper > 1, 1, upper) as upper
from {{ ref('int_mediation_matches') }}
