-- A gain lacks whatever the deaths that it removes lack.
with gains as (
    select
        * exclude (risk_id),
        {{ split_risk_id('risk_id') }}
    from {{ ref('int_life_gains') }}
),

removed as (
    select
        totals.*,
        targets.sex
    from {{ ref('int_attributable_totals') }} as totals
    inner join {{ ref('int_targets') }} as targets using (target_id)
    where
        totals.measure = 'Deaths'
        and targets.age = 'All ages'
        and totals.cause_id = {{ root_id('stg_causes', 'cause_id') }}
)

select
    scenarios.scenario,
    places.location,
    places.iso3,
    places.year,
    gains.sex,
    risks.risk,
    gains.life_expectancy,
    {% for column in ['gain', 'gain_lower', 'gain_upper'] %}
        if(removed.number is null, null, gains.{{ column }}) as {{ column }},
    {% endfor %}
    {{ lacks_label('removed', 'places') }} is null as is_complete,
    {{ lacks_label('removed', 'places') }} as lacks,
    places.location_level,
    risks.risk_level,
    {{ is_simulated() }}
from gains
inner join removed using (place_year_id, scenario_id, risk_id, sex)
inner join {{ ref('int_place_years') }} as places using (place_year_id)
inner join {{ ref('int_risk_levels') }} as risks using (risk_id)
left join {{ ref('int_scenarios') }} as scenarios using (scenario_id)
order by all
