select
    causes.cause,
    locations.location,
    locations.iso3,
    estimates.year,
    estimates.sex,
    {{ age_label('estimates') }} as age,
    estimates.measure,
    estimates.val,
    estimates.lower,
    estimates.upper,
    places.data_years is not null as place_has_data,
    list_min(list_transform(places.data_years, lambda seen: abs(seen - estimates.year))) as years_from_data,
    estimates.age_start,
    estimates.age_end,
    {{ is_simulated() }}
from {{ ref('int_disease_estimates') }} as estimates
inner join {{ ref('int_disease_places') }} as places using (cause_id, location_id)
inner join {{ ref('stg_causes') }} as causes using (cause_id)
inner join {{ ref('stg_locations') }} as locations using (location_id)
order by cause_id, location_id, estimates.measure, estimates.year, estimates.sex, estimates.age_start
