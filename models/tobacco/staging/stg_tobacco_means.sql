{{ config(materialized='view') }}

-- The supplied and observed rows of the indicators that are means, beside their limits.
with given as (
    {{ supplied_and_observed() }}
)

select
    given.*,
    limits.lowest,
    limits.highest
from given
inner join {{ ref('tobacco_limits') }} as limits on given.risk = limits.indicator
