-- The places and years that the study is about: those with burden, and with some exposure or PAF.
-- Without `years` in study.yml, a year counts if any exposure or PAF holds for it. Modelled exposure holds for all.
with burdened as (
    select * from {{ ref('stg_burdened_places') }}
),

exposed as (
    select
        location,
        year
    from {{ source('raw', 'exposed') }}
    union
    select
        location,
        null as year
    from {{ ref('stg_model_places') }}
    inner join {{ ref('stg_locations') }} using (location_id)
)

select
    {{ place_year_id('locations.location_id', 'burdened.year') }} as place_year_id,
    locations.location_id,
    burdened.location,
    burdened.year
from burdened
inner join {{ ref('stg_locations') }} as locations on burdened.location = locations.location
cross join {{ ref('stg_settings') }} as settings
where
    exists (
        select 1 from exposed
        where coalesce(exposed.location = burdened.location, true)
    )
    and exists (
        select 1 from exposed
        where settings.years is not null or coalesce(exposed.year = burdened.year, true)
    )
