-- The DALYs that weight each curve in the search for the TMREL, summed over the study's places in a region.
-- One row per region, year, group, cause and measure of its PAF.
with causes as (
    select pairs.cause_id
    from {{ ref('int_pairs') }} as pairs
    inner join {{ ref('stg_risks') }} as risks using (risk_id)
    inner join {{ source('raw', 'wiring') }} as wiring on risks.risk = wiring.source
    where wiring.mechanism = 'drinking' and wiring.slot = 'dose'
),

with_dalys as (
    select distinct
        place_year_id,
        cause_id
    from {{ ref('int_burden_series') }}
    where in_dalys or measure = 'DALYs'
),

cells as (
    select
        places.region_id,
        places.location_id,
        places.year,
        cells.group_id,
        cells.cause_id,
        cells.measure,
        cells.val,
        cells.in_dalys or cells.measure = 'DALYs' as is_daly,
        with_dalys.cause_id is not null as has_dalys
    from {{ ref('int_burden_cells') }} as cells
    semi join causes using (cause_id)
    left join with_dalys using (place_year_id, cause_id)
    inner join {{ ref('int_mechanism_places') }} as places using (place_year_id)
),

-- A place that is computed beside its parent is already in the parent's burden.
nested as (
    select
        ancestry.location_id,
        cells.year,
        cells.group_id,
        cells.cause_id,
        cells.measure
    from cells
    inner join {{ ref('int_location_ancestry') }} as ancestry on cells.location_id = ancestry.ancestor_id
    semi join {{ ref('int_mechanism_places') }} as places on ancestry.location_id = places.location_id
    where ancestry.distance > 0
)

select
    region_id,
    year,
    group_id,
    cause_id,
    paf_measure,
    {{ exact_sum('if(is_daly, val, 0)') }} as dalys,
    max(val) > 0 and not bool_or(has_dalys) as lacks_dalys
from cells
anti join nested using (location_id, year, group_id, cause_id, measure)
inner join {{ ref('int_outcome_groups') }} using (group_id, cause_id, measure)
group by region_id, year, group_id, cause_id, paf_measure
