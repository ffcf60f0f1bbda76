-- The years in which each scenario's exposure can change in each place: the base year, and each in which it or the
-- baseline has rows. Exposure holds from one to the next.
with scenarios as (
    select
        *,
        if(role = 'policy', max(scenario_id) filter (where role = 'baseline') over (), null) as basis_id
    from {{ ref('int_projected_scenarios') }}
),

dated as (
    select distinct
        names.scenario_id as layer_id,
        supplied.location_id,
        supplied.year
    from {{ ref('int_scenario_rows') }} as supplied
    inner join {{ ref('int_scenarios') }} as names using (scenario)
    inner join {{ ref('int_projection') }} as projection
        on supplied.year between projection.base_year and projection.last_year
),

in_place as (
    {{ in_projected_places('dated') }}
)

select
    places.place_year_id,
    scenarios.scenario_id,
    scenarios.basis_id,
    places.base_year as exposure_year
from {{ ref('int_projected_places') }} as places
cross join scenarios
union
select
    in_place.place_year_id,
    scenarios.scenario_id,
    scenarios.basis_id,
    in_place.year as exposure_year
from in_place
inner join scenarios on in_place.layer_id in (scenarios.scenario_id, scenarios.basis_id)
