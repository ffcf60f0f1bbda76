-- The supplied and observed means of the birth indicators, beside the ranges that their units allow.
with means as (
    {% for table in ['exposure', 'exposure_observations'] %}
        select
            record_id,
            risk,
            val,
            sd
        from {{ source('raw', table) }}
        where set_aside is null {{ 'and coalesce(above, below) is null' if loop.last }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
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
