-- What the marts show for each place, year, sex and age, with what turns a total there into a count or a rate.
select
    places.* exclude (location_id, is_computed),
    targets.target_id,
    targets.sex,
    targets.age,
    -- A standardised total is weighted to be a rate already, and is no count.
    if(targets.is_standardised, 1, 1e5 / nullif(population.population, 0)) as to_rate,
    cast(if(targets.is_standardised, null, 1) as double) as to_count,
    to_count * targets.age_start as age_start,
    to_count * targets.age_end as age_end,
    to_count * population.population as population,
    {{ is_simulated() }}
from {{ ref('int_place_years') }} as places
cross join {{ ref('int_targets') }} as targets
left join {{ ref('int_reported_population') }} as population using (place_year_id, sex, age_start, age_end)
