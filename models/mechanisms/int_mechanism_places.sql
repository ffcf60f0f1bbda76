-- The computed places and years, each with the groups that it has burden for, and their people where known.
with cells as (
    select distinct
        cells.place_year_id,
        groups.*
    from {{ ref('int_burden_cells') }} as cells
    inner join {{ ref('int_groups') }} as groups using (group_id)
),

population as (
    {{ population_of('cells') }}
),

lineages as (
    select
        location_id,
        list(ancestor_id order by distance) as lineage
    from {{ ref('int_location_ancestry') }}
    group by location_id
),

regions as (
    select
        ancestry.location_id,
        arg_min(ancestry.ancestor_id, ancestry.distance) as region_id
    from {{ ref('int_location_ancestry') }} as ancestry
    inner join {{ ref('locations') }} as built_in on ancestry.ancestor_id = built_in.sort_order
    where built_in.level <= 2
    group by ancestry.location_id
),

grouped as (
    select
        place_year_id,
        list({
            'sex': sex, 'start': age_start, 'end': age_end, 'id': cells.group_id, 'population': population.population
        } order by cells.group_id) as groups
    from cells
    left join population using (place_year_id, sex, age_start, age_end)
    group by place_year_id
)

select
    places.place_year_id,
    places.location_id,
    places.location,
    places.year,
    regions.region_id,
    lineages.lineage,
    grouped.groups
from grouped
inner join {{ ref('int_place_years') }} as places using (place_year_id)
inner join lineages using (location_id)
inner join regions using (location_id)
