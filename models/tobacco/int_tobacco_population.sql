-- The adults of the places with a smoking prevalence, in every year that has any. One row per place, year and band.
-- A population table comes before the population that Number and Rate imply.
with supplied as (
    {{ all_population_rows() }}
),

implied as (
    select
        places.location_id,
        places.year,
        population.sex,
        population.age_start,
        population.age_end,
        population.val
    from {{ ref('int_population_rows') }} as population
    inner join {{ ref('int_place_years') }} as places using (place_year_id)
    anti join supplied on places.location_id = supplied.location_id and places.year = supplied.year
    where population.origin = 'implied'
),

surveyed as (
    select quantities.location_id
    from {{ source('raw', 'wiring') }} as wiring
    inner join {{ ref('stg_risks') }} as risks on wiring.source = risks.risk
    inner join {{ ref('int_quantities') }} as quantities
        on risks.risk_id = quantities.risk_id and coalesce(wiring.category, '') = quantities.category_key
    where wiring.mechanism = 'smoking_doses' and wiring.slot in ('current', 'amount')
),

needed as (
    select * from (
        select * from supplied
        union all by name
        select * from implied
    ) as either
    semi join surveyed using (location_id)
    where age_start >= 15
)

{{ one_row_per('needed', ['location_id', 'year', 'sex', 'age_start', 'age_end'], ['val']) }}
order by location_id
