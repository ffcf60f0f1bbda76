-- The supplied and observed means that categories are cut from, beside the range that their unit allows.
with means as (
    {{ supplied_and_observed() }}
)

select
    means.*,
    limits.least_mean,
    limits.most_mean,
    limits.least_sd,
    limits.most_sd
from means
inner join {{ ref('cut_distributions') }} as limits on means.risk = limits.indicator
