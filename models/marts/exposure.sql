-- Exposure as each group of people was given it, with a null where a pair needs it and it is missing.
-- A study without burden has no groups, so there it is shown as it was supplied or modelled.
with cells as (
    select * from {{ ref('int_exposure_cells') }}
),

resolved as (
    select
        place_year_id,
        group_id,
        risk_id,
        category,
        level,
        sd,
        val,
        lower,
        upper,
        record_id,
        is_modelled,
        mechanism,
        place_has_data
    from cells
    union all by name
    select * from {{ ref('int_missing_exposure') }}
),

exposure as (
    select
        resolved.* exclude (place_year_id, group_id),
        places.location_id,
        places.year,
        groups.sex,
        groups.age_start,
        groups.age_end
    from resolved
    inner join {{ ref('int_place_years') }} as places on resolved.place_year_id = places.place_year_id
    inner join {{ ref('int_groups') }} as groups on resolved.group_id = groups.group_id
    union all by name
    select * exclude (category_key) from {{ ref('int_exposure_rows') }}
    where not exists (select 1 from {{ ref('int_groups') }})
)

select
    risks.risk,
    locations.location,
    locations.iso3,
    exposure.year,
    exposure.sex,
    {{ age_label('exposure') }} as age,
    exposure.category,
    exposure.val,
    {{ if_drawn('exposure.lower') }} as lower,
    {{ if_drawn('exposure.upper') }} as upper,
    exposure.level,
    exposure.sd,
    risks.unit,
    exposure.age_start,
    exposure.age_end,
    if(exposure.is_modelled, null, exposure.record_id) as record_id,
    coalesce(exposure.is_modelled, false) as is_modelled,
    exposure.place_has_data,
    exposure.mechanism,
    {{ is_simulated() }}
from exposure
inner join {{ ref('stg_risks') }} as risks on exposure.risk_id = risks.risk_id
inner join {{ ref('stg_locations') }} as locations on exposure.location_id = locations.location_id
order by
    locations.location_id,
    exposure.year,
    risks.risk_id,
    exposure.sex,
    exposure.age_start,
    exposure.age_end,
    exposure.category
