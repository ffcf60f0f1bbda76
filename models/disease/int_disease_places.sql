-- The places that each cause is estimated for: those with data, and by default those with burden too.
-- Data from fewer than three countries say too little of other countries to be lent to them unasked.
-- `data_years` are the years of the observations in the place, or in places within it.
with paths as (
    select * from {{ ref('int_location_ancestry') }}
),

homes as (
    select
        paths.location_id,
        arg_max(paths.ancestor_id, paths.distance) as country_id
    from paths
    anti join {{ ref('locations') }} as regions on paths.ancestor_id = regions.sort_order and regions.level < 3
    group by paths.location_id
),

locations as (
    select
        locations.*,
        homes.country_id,
        homes.country_id is null as is_region
    from {{ ref('stg_locations') }} as locations
    left join homes on locations.location_id = homes.location_id
),

observed as (
    select distinct
        cause_id,
        location_id,
        locations.country_id,
        year
    from {{ ref('int_disease_observations') }}
    inner join locations using (location_id)
    where left_out is null
),

countries as (
    select
        cause_id,
        list_distinct(list(country_id)) as country_ids
    from observed
    group by cause_id
),

wanted as (
    select
        cause_id,
        location_id
    from observed
    union
    select
        models.cause_id,
        locations.location_id
    from {{ ref('stg_disease_models') }} as models
    inner join countries on models.cause_id = countries.cause_id
    cross join locations
    where
        list_contains(models.places, locations.location)
        or (models.place_rule = 'all' and locations.iso3 is not null)
        or (
            not locations.is_region
            and locations.location in (select burden.location from {{ ref('stg_burdened_places') }} as burden)
            and coalesce(
                models.place_rule = 'all',
                len(countries.country_ids) >= 3 or list_contains(countries.country_ids, locations.country_id)
            )
        )
),

within as (
    select
        observed.cause_id,
        paths.ancestor_id as location_id,
        list_sort(list(distinct observed.year)) as data_years
    from observed
    inner join paths on observed.location_id = paths.location_id
    group by observed.cause_id, paths.ancestor_id
)

select
    cause_id,
    location_id,
    locations.country_id,
    within.data_years
from wanted
inner join locations using (location_id)
left join within using (cause_id, location_id)
