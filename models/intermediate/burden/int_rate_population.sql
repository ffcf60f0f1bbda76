-- The population behind each band whose burden is given only as a rate.
with wanted as (
    select distinct
        place_year_id,
        sex,
        age_start,
        age_end
    from {{ ref('int_burden_rows') }}
    where metric = 'Rate'
)

{{ population_of('wanted') }}
