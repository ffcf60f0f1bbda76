select
    locations.location,
    locations.iso3,
    estimates.year,
    coalesce(years.sources - years.imputed_sources, 0) as reported_sources,
    coalesce(years.imputed_sources, 0) as imputed_sources,
    years.val as mean_of_sources,
    sqrt(years.variance) as mean_of_sources_se,
    estimates.val,
    estimates.lower,
    estimates.upper,
    estimates.val / 365 / nullif(smokers.smoking_share, 0) as per_smoker_per_day,
    {{ is_simulated() }}
from {{ ref('int_tobacco_supply_estimates') }} as estimates
left join {{ ref('int_tobacco_supply_years') }} as years using (location_id, year)
left join {{ ref('int_tobacco_smokers') }} as smokers using (location_id, year)
inner join {{ ref('stg_locations') }} as locations using (location_id)
order by locations.location, estimates.year
