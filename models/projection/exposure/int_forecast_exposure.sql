-- The stove forecast: logit(solid share) = its base year's + sum of slope x change in the covariate.
-- The baseline has all the covariates, and the distal forecast those that drive mortality too.
-- Solid fuels keep their proportions, and so do the other categories. Bounds move as shares do.
with forecasts as (
    select
        baseline as scenario,
        false as is_distal
    from {{ ref('int_projection') }}
    union all
    select
        distal as scenario,
        true as is_distal
    from {{ ref('int_projection') }}
    where distal is not null
),

terms as (
    select
        place_year_id,
        covariate in (select drivers.covariate from {{ ref('stg_mortality_drivers') }} as drivers) as is_driver,
        generate_subscripts(vals, 1) - 1 as years_on,
        slope * (unnest(vals) - vals[1]) as change
    from {{ ref('int_stove_covariates') }}
),

odds as (
    select
        forecasts.scenario,
        terms.place_year_id,
        terms.years_on,
        exp({{ exact_sum('if(terms.is_driver or not forecasts.is_distal, terms.change, 0)') }}) as odds_ratio
    from terms
    cross join forecasts
    where terms.years_on > 0
    group by forecasts.scenario, terms.place_year_id, terms.years_on
)

select
    odds.scenario,
    users.risk_id,
    places.location_id,
    cast(places.base_year + odds.years_on as integer) as year,
    users.sex,
    users.age_start,
    users.age_end,
    users.category,
    users.category_key,
    {% for name in ['val', 'lower', 'upper'] %}
        users.{{ name }} * if(users.is_solid, odds.odds_ratio, 1) / (
            1 + (odds.odds_ratio - 1)
            * least(greatest(users.solid_share + if(users.is_solid, 1, -1) * (users.{{ name }} - users.val), 0), 1)
        ) as {{ name }},
    {% endfor %}
    cast(null as double) as level
from {{ ref('int_stove_users') }} as users
inner join odds using (place_year_id)
inner join {{ ref('int_projected_places') }} as places using (place_year_id)
