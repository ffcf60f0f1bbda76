-- The rules that hold in each variant's place. `remove` reaches the risks under the one that it names.
with rules as (
    select
        scenarios.scenario_id,
        risks.risk_id as named_risk_id,
        rules.*
    from {{ source('raw', 'scenario_rules') }} as rules
    inner join {{ ref('int_scenarios') }} as scenarios on rules.scenario = scenarios.scenario
    inner join {{ ref('stg_risks') }} as risks on rules.risk = risks.risk
),

lineages as (
    select
        ancestry.location_id,
        list(locations.location) as lineage
    from {{ ref('int_location_ancestry') }} as ancestry
    inner join {{ ref('stg_locations') }} as locations on ancestry.ancestor_id = locations.location_id
    group by ancestry.location_id
)

select
    variants.place_year_id,
    variants.variant_id,
    rules.scenario,
    rules.position,
    ancestry.risk_id,
    rules.sex,
    rules.age_start,
    rules.age_end,
    rules.action,
    rules.amount,
    lower(rules.category) as category,
    lower(rules.destination) as destination
from rules
inner join {{ ref('int_variants') }} as variants on rules.scenario_id = variants.scenario_id
inner join {{ ref('int_place_years') }} as places on variants.place_year_id = places.place_year_id
inner join lineages on places.location_id = lineages.location_id
inner join {{ ref('int_risk_ancestry') }} as ancestry on rules.named_risk_id = ancestry.ancestor_id
where
    (rules.locations is null or list_has_any(rules.locations, lineages.lineage))
    and (ancestry.distance = 0 or rules.action = 'remove')
