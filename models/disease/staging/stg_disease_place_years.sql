-- The places and years that a cause's modelled prevalence makes part of the study, though they have no other burden.
with observed as (
    select
        cause_id,
        location_id,
        list(distinct year) as years
    from {{ ref('stg_disease_observations') }}
    where not is_outlier
    group by cause_id, location_id
)

select
    models.cause_id,
    locations.location,
    unnest(coalesce(settings.years, models.years, observed.years)) as year
from {{ ref('stg_disease_models') }} as models
cross join {{ ref('stg_locations') }} as locations
cross join {{ ref('stg_settings') }} as settings
left join observed on models.cause_id = observed.cause_id and locations.location_id = observed.location_id
where
    observed.years is not null
    or list_contains(models.places, locations.location)
    or (models.place_rule = 'all' and locations.iso3 is not null)
