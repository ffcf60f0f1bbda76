-- How the divisions of each modelled place are made to agree with it. They are raked to it, unless they have
-- more surveys each than it has: then it is their mean. Neither can be done without all of them and their people.
with surveys as (
    select distinct
        risk_id,
        location_id,
        survey_id
    from {{ ref('int_adjusted_observations') }}
),

divisions as (
    select
        places.risk_id,
        locations.parent_id,
        locations.is_own,
        list_sort(list(places.location_id)) as location_ids,
        bool_and(places.location_id in (select people.location_id from {{ ref('int_model_population') }} as people))
            as has_population
    from {{ ref('stg_model_places') }} as places
    inner join {{ ref('stg_locations') }} as locations using (location_id)
    where places.location_id != places.country_id
    group by places.risk_id, locations.parent_id, locations.is_own
),

counted as (
    select
        divisions.*,
        (
            select count(*) from {{ ref('stg_locations') }} as locations
            where locations.parent_id = divisions.parent_id and locations.is_own = divisions.is_own
        ) as divisions_in_all,
        (
            select count(*) from surveys
            where surveys.risk_id = divisions.risk_id and surveys.location_id = divisions.parent_id
        ) as surveys_of_parent,
        (
            select count(*) from surveys
            inner join {{ ref('int_location_ancestry') }} as ancestry using (location_id)
            where surveys.risk_id = divisions.risk_id and list_contains(divisions.location_ids, ancestry.ancestor_id)
        ) as surveys_of_divisions
    from divisions
)

select
    risk_id,
    parent_id,
    location_ids,
    if(
        has_population and len(location_ids) = divisions_in_all,
        coalesce(
            models.subnationals, if(surveys_of_divisions > surveys_of_parent * divisions_in_all, 'aggregate', 'rake')
        ),
        null
    ) as method
from counted
inner join {{ ref('stg_exposure_models') }} as models using (risk_id)
