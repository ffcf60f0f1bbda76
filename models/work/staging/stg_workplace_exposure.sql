-- The share of each industry's workers who are exposed. One row per risk, place (null: all), industry and category.
with needed as (
    select
        rates.record_id,
        risks.risk_id,
        locations.location_id,
        lower(rates.industry) as industry_key,
        rates.category,
        lower(rates.category) as category_key,
        rates.val,
        rates.lower,
        rates.upper
    from {{ source('raw', 'workplace_exposure') }} as rates
    inner join {{ ref('stg_risks') }} as risks on rates.risk = risks.risk
    left join {{ ref('stg_locations') }} as locations on rates.location = locations.location
    where rates.set_aside is null and (rates.location is null or locations.location_id is not null)
)

{{ one_row_per('needed', ['risk_id', 'location_id', 'industry_key', 'category_key'], ['val', 'lower', 'upper']) }}
