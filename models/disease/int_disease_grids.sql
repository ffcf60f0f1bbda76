-- Each cause's tree of places, its sexes, bands and years, and its settings. One row per cause.
-- The sexes stay together if no observation tells them apart.
with places as (
    select * from {{ ref('int_disease_places') }}
),

models as (
    select * from {{ ref('stg_disease_models') }}
),

-- Covariates are counted by country. A region with no modelled place within it stands as one.
nodes as (
    select
        places.cause_id,
        paths.ancestor_id as location_id,
        bool_or(paths.ancestor_id is not distinct from places.country_id)
        or (max(paths.distance) = 0 and max(places.country_id) is null) as is_national
    from places
    inner join {{ ref('int_location_ancestry') }} as paths using (location_id)
    group by places.cause_id, paths.ancestor_id
),

trees as (
    select
        cause_id,
        list({
            'location_id': location_id,
            'location': locations.location,
            'parent_id': locations.parent_id,
            'is_national': nodes.is_national
        } order by location_id) as nodes,
        list(location_id order by location_id) filter (where places.cause_id is not null) as location_ids
    from nodes
    inner join {{ ref('stg_locations') }} as locations using (location_id)
    left join places using (cause_id, location_id)
    group by cause_id
),

bands as (
    select
        cause_id,
        unnest(age_edges[:-2]) as age_start,
        unnest(age_edges[2:]) as age_end
    from models
),

ages as (
    select
        cause_id,
        list_sort(list({ 'age_start': age_start, 'age_end': age_end, 'age': {{ age_label('bands') }} })) as ages
    from bands
    group by cause_id
),

observed as (
    select
        cause_id,
        list(distinct year) as years,
        if(count(distinct sex) = 1, [min(sex)], ['Male', 'Female']) as sexes
    from {{ ref('int_disease_observations') }}
    where left_out is null
    group by cause_id
),

burden_years as (
    select distinct
        location,
        year
    from {{ ref('stg_burdened_places') }}
),

burdened as (
    select
        places.cause_id,
        list(distinct burden.year) as years
    from places
    inner join {{ ref('stg_locations') }} using (location_id)
    inner join burden_years as burden using (location)
    group by places.cause_id
),

studied as (
    select list(distinct year) as years from {{ ref('stg_place_years') }}
),

described as (
    select
        models.* exclude (years, places, age_edges),
        trees.nodes,
        trees.location_ids,
        ages.ages,
        if(models.sex = 'Both', observed.sexes, [models.sex]) as sexes,
        observed.years as data_years,
        list_sort(list_distinct(if(
            coalesce(models.years, settings.years) is null,
            list_concat(observed.years, burdened.years),
            list_concat(models.years, coalesce(settings.years, studied.years))
        ))) as years
    from models
    inner join trees using (cause_id)
    inner join ages using (cause_id)
    inner join observed using (cause_id)
    left join burdened using (cause_id)
    cross join studied
    cross join {{ ref('stg_settings') }} as settings
)

select
    * exclude (data_years),
    list_min(list_concat(years, data_years)) as first_year,
    list_max(list_concat(years, data_years)) as last_year
from described
