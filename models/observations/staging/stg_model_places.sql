-- The places that each risk is estimated for: those with data, and by default those with burden too.
-- Data from fewer than three countries say too little of other countries to be lent to them unasked.
-- A place's parents are estimated with it, and so are its fellow divisions, which raking needs.
with paths as (
    select * from {{ ref('stg_national_places') }}
),

locations as (
    select * from {{ ref('stg_locations') }}
),

observed as (
    select distinct
        observations.risk_id,
        observations.location_id,
        paths.country_id
    from {{ ref('stg_observations') }} as observations
    inner join paths on observations.location_id = paths.location_id
    where not observations.is_outlier
),

models as (
    select
        models.*,
        (
            select list(distinct observed.country_id) from observed
            where observed.risk_id = models.risk_id
        ) as countries
    from {{ ref('stg_exposure_models') }} as models
),

wanted as (
    select
        risk_id,
        location_id
    from observed
    union
    select
        models.risk_id,
        locations.location_id
    from models
    cross join locations
    inner join paths on locations.location_id = paths.location_id and paths.distance = 0
    where
        len(models.countries) > 0
        and (
            list_contains(models.places, locations.location)
            or (models.place_rule = 'all' and locations.iso3 is not null)
            or (
                coalesce(models.place_rule, 'all') = 'all'
                and (
                    models.place_rule = 'all'
                    or len(models.countries) >= 3
                    or list_contains(models.countries, paths.country_id)
                )
                and locations.location in (select burden.location from {{ ref('stg_burdened_places') }} as burden)
            )
        )
),

with_parents as (
    select distinct
        wanted.risk_id,
        paths.ancestor_id as location_id,
        paths.country_id
    from wanted
    inner join paths on wanted.location_id = paths.location_id
),

fellows as (
    select
        with_parents.risk_id,
        fellows.location_id,
        with_parents.country_id
    from with_parents
    inner join locations on with_parents.location_id = locations.location_id
    inner join locations as fellows on locations.parent_id = fellows.parent_id and locations.is_own = fellows.is_own
    where
        with_parents.location_id != with_parents.country_id
        and fellows.location in (select people.location from {{ source('raw', 'population') }} as people)
)

select * from with_parents
union
select * from fellows
