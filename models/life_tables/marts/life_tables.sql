select
    places.location,
    places.iso3,
    places.year,
    life.sex,
    {{ age_label('life') }} as age,
    life.population,
    life.deaths,
    life.deaths / life.population as death_rate,
    life.probability_of_death,
    100000 * life.survivors as survivors,
    100000 * life.years_lived as years_lived,
    life.life_expectancy,
    life.life_expectancy_lower,
    life.life_expectancy_upper,
    not places.lacks_places as is_complete,
    if(places.lacks_places, 'places', null) as lacks,
    places.location_level,
    life.age_start,
    life.age_end,
    {{ is_simulated() }}
from {{ ref('int_life_tables') }} as life
inner join {{ ref('int_place_years') }} as places using (place_year_id)
order by places.location, places.year, life.sex, life.age_start
