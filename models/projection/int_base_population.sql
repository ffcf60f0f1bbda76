-- The base year's people in each band of the projection.
select
    people.place_year_id,
    bands.*,
    {{ exact_sum('people.population') }} as population
from {{ ref('int_life_population') }} as people
semi join {{ ref('int_projected_places') }} using (place_year_id)
inner join {{ ref('int_projected_ages') }} as bands on {{ covers('bands', 'people') }}
group by all
