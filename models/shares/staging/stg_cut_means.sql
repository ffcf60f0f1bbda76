-- The supplied and observed means that categories are cut from, beside the range that their unit allows.
with means as (
    select
        record_id,
        risk,
        val,
        sd
    from {{ source('raw', 'exposure') }}
    where set_aside is null
    union all
    select
        record_id,
        risk,
        val,
        sd
    from {{ source('raw', 'exposure_observations') }}
    where set_aside is null and coalesce(above, below) is null
)

select
    means.*,
    limits.least_mean,
    limits.most_mean,
    limits.least_sd,
    limits.most_sd
from means
inner join {{ ref('cut_distributions') }} as limits on means.risk = limits.indicator
