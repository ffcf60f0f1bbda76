-- The covariates that each place's stove forecast needs. `vals` is null where one is lacking.
with series as (
    select * from {{ ref('int_covariate_series') }}
    where sex = 'Both' and age_start = 0 and age_end = 125
)

select
    places.place_year_id,
    terms.covariate,
    terms.coefficient / terms.per as slope,
    series.vals,
    series.record_ids
from {{ ref('int_projected_places') }} as places
semi join {{ ref('int_stove_users') }} using (place_year_id)
cross join {{ ref('stove_terms') }} as terms
left join series on places.place_year_id = series.place_year_id and terms.covariate = series.covariate
