{{ config(materialized='view') }}

-- The supplied and observed rows of the indicators that are means, beside their limits. Tails are left out.
with given as (
    select
        record_id,
        risk,
        category,
        val
    from {{ source('raw', 'exposure') }}
    where set_aside is null
    union all
    select
        record_id,
        risk,
        category,
        val
    from {{ source('raw', 'exposure_observations') }}
    where set_aside is null and coalesce(above, below) is null and outlier is not true
)

select
    given.*,
    limits.lowest,
    limits.highest
from given
inner join {{ ref('tobacco_limits') }} as limits on given.risk = limits.indicator
