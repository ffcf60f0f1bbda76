select
    scenarios.scenario,
    risks.risk,
    places.location,
    places.iso3,
    variants.exposure_year as year,
    groups.sex,
    groups.age,
    changed.category,
    changed.val,
    changed.level,
    changed.sd,
    changed.floor,
    changed.cap,
    {{ is_simulated() }}
from {{ ref('int_changed_exposure') }} as changed
inner join {{ ref('int_variants') }} as variants using (place_year_id, variant_id)
semi join {{ ref('int_variant_risks') }} using (variant_id, risk_id)
inner join {{ ref('int_scenarios') }} as scenarios using (scenario_id)
inner join {{ ref('int_place_years') }} as places using (place_year_id)
inner join {{ ref('int_groups') }} as groups using (group_id)
inner join {{ ref('stg_risks') }} as risks using (risk_id)
where changed.origin != 'unexposed'
-- A projection's first year is the year that is reported.
qualify
    variants.is_reported = max(variants.is_reported) over (
        partition by variants.scenario_id, places.location_id, variants.exposure_year
    )
order by all
