-- About how many rows of draws each place's projection holds, which a build divides its work by.
with series as (
    select
        cells.place_year_id,
        count(distinct row(causes.reported_id, cells.measure, groups.sex)) as burden_series
    from {{ ref('int_burden_cells') }} as cells
    inner join {{ ref('int_projected_causes') }} as causes using (cause_id)
    inner join {{ ref('int_groups') }} as groups using (group_id)
    group by cells.place_year_id
)

select
    places.place_year_id,
    cast(
        (places.last_year - places.base_year + 1)
        * (series.burden_series + (select count(*) from {{ ref('int_life_bands') }}))
        * (1 + (select count(*) filter (where role = 'policy') from {{ ref('int_projected_scenarios') }}))
        as bigint
    ) as cells
from {{ ref('int_projected_places') }} as places
inner join series using (place_year_id)
