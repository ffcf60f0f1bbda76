-- A cause's death rate in each year over the base year's, for each group that has a forecast or drivers.
-- With drivers, ln rate = a + sum of coefficient x form(covariate), and normalising to the base year cancels a.
-- The limits only keep absurd inputs finite until they are refused.
with forecasts as (
    select
        place_year_id,
        group_id,
        cause_id,
        record_id,
        generate_subscripts(vals, 1) as step,
        least(unnest(vals) / vals[1], 1e8) as trend
    from {{ ref('int_forecast_matches') }}
    where wins and vals[1] > 0
),

terms as (
    select
        drivers.place_year_id,
        drivers.group_id,
        drivers.cause_id,
        drivers.record_id,
        drivers.form,
        drivers.val as coefficient,
        covariates.vals[1] as at_first,
        generate_subscripts(covariates.vals, 1) as step,
        unnest(covariates.vals) as at_step
    from {{ ref('int_driver_matches') }} as drivers
    inner join {{ ref('int_covariate_matches') }} as covariates using (place_year_id, group_id, covariate)
    where drivers.wins and covariates.wins
),

changes as (
    select
        *,
        coefficient * case form
            when 'linear' then at_step - at_first
            when 'log' then ln(at_step) - ln(at_first)
            else ln(at_step) ^ 2 - ln(at_first) ^ 2
        end as change
    from terms
)

select
    *,
    false as is_driven
from forecasts
union all by name
select
    place_year_id,
    group_id,
    cause_id,
    min(record_id) as record_id,
    step,
    exp(least({{ exact_sum('least(greatest(change, -1e9), 1e9)') }}, 18)) as trend,
    true as is_driven
from changes
group by place_year_id, group_id, cause_id, step
