-- The supplied and observed means of the birth indicators, beside the ranges that their units allow.
with means as (
    {{ supplied_and_observed() }}
),

death_rates as (
    select source from {{ source('raw', 'wiring') }}
    where mechanism = 'birth_grid' and slot = 'death_rate'
)

select
    means.*,
    limits.least_mean,
    limits.most_mean,
    limits.least_sd,
    limits.most_sd,
    means.risk in (select death_rates.source from death_rates) as is_death_rate
from means
left join {{ ref('birth_margins') }} as limits on means.risk = limits.indicator
where limits.indicator is not null or means.risk in (select death_rates.source from death_rates)
