-- Life expectancy at each exact age: the start of the row's band. One row per sex and age.
with given as (
    select
        record_id,
        coalesce(sex, 'Both') as sex,
        age_start as age,
        life_expectancy
    from {{ source('raw', 'reference_life_table') }}
    where set_aside is null
)

{{ one_row_per('given', ['sex', 'age'], ['life_expectancy']) }}
