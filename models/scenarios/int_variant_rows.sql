-- The scenarios' rows that hold in each variant's place and year. A row for a wider place holds for those in it.
-- A projected variant takes each risk's latest year so far, and its basis's rows too.
with layers as (
    select
        *,
        unnest([scenario_id, basis_id]) as layer_id
    from {{ ref('int_variants') }}
),

-- With the place as a plain column, the join below is on equal keys.
placed as materialized (
    select
        *,
        coalesce(location_id, {{ root_id('stg_locations', 'location_id') }}) as ancestor_id
    from {{ ref('int_scenario_rows') }}
),

in_place as (
    select
        layers.place_year_id,
        layers.variant_id,
        layers.layer_id != layers.scenario_id as is_basis,
        ancestry.distance + if(supplied.location_id is null, 1, 0) as place_rank,
        supplied.*
    from layers
    inner join {{ ref('int_place_years') }} as places on layers.place_year_id = places.place_year_id
    inner join {{ ref('int_location_ancestry') }} as ancestry on places.location_id = ancestry.location_id
    inner join {{ ref('int_scenarios') }} as scenarios on layers.layer_id = scenarios.scenario_id
    inner join placed as supplied
        on scenarios.scenario = supplied.scenario and ancestry.ancestor_id = supplied.ancestor_id
    where
        supplied.year is null
        or supplied.year = layers.exposure_year
        or (not layers.is_reported and supplied.year between places.year and layers.exposure_year)
)

select
    * exclude (scenario, location_id, ancestor_id, year),
    year is null as is_any_year
from in_place
qualify
    year is null
    or year = max(year) over (
        partition by place_year_id, variant_id, is_basis, risk_id, place_rank, sex, age_start, age_end
    )
