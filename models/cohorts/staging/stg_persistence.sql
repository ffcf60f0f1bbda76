-- The share still exposed some years after onset. One row per risk and number of years.
with needed as (
    select
        persistence.record_id,
        risks.risk_id,
        persistence.years_later,
        persistence.val,
        persistence.lower,
        persistence.upper
    from {{ source('raw', 'persistence') }} as persistence
    inner join {{ ref('stg_risks') }} as risks using (risk)
    where persistence.set_aside is null
)

{{ one_row_per('needed', ['risk_id', 'years_later'], ['val', 'lower', 'upper']) }}
