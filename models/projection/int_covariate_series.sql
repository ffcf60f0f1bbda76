-- Each projected place's own covariates by year. The year is one too.
with series as (
    {{ yearly_series(ref('stg_projection_covariates'), ['covariate', 'location_id', 'sex', 'age_start', 'age_end']) }}
)

select
    places.place_year_id,
    0 as place_rank,
    series.* exclude (location_id)
from series
inner join {{ ref('int_projected_places') }} as places using (location_id)
union all by name
select
    place_year_id,
    0 as place_rank,
    'year' as covariate,
    'Both' as sex,
    0 as age_start,
    125 as age_end,
    cast(generate_series(base_year, last_year) as double[]) as vals
from {{ ref('int_projected_places') }}
