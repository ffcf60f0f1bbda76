-- Population in the study's places and years. One row per place, year and band.
with needed as (
    select
        population.record_id,
        place_years.place_year_id,
        population.sex,
        population.age_start,
        population.age_end,
        coalesce(population.metric, 'Number') as metric,
        population.val
    from {{ source('raw', 'population') }} as population
    inner join {{ ref('stg_place_years') }} as place_years
        on population.location = place_years.location and population.year = place_years.year
    where population.set_aside is null
)

{{ one_row_per('needed', ['place_year_id', 'sex', 'age_start', 'age_end', 'metric'], ['val']) }}
