-- Exposure as supplied. One row per risk, place, year (null: all), band and category.
-- `category_key` is how a category is matched to its relative risk. It is empty for a mean.
with needed as (
    select
        exposure.record_id,
        risks.risk_id,
        locations.location_id,
        exposure.year,
        {{ band_or_all('exposure') }},
        exposure.category,
        lower(coalesce(exposure.category, '')) as category_key,
        exposure.level,
        exposure.sd,
        exposure.val,
        exposure.lower,
        exposure.upper
    from {{ source('raw', 'exposure') }} as exposure
    inner join {{ ref('stg_risks') }} as risks on exposure.risk = risks.risk
    inner join {{ ref('stg_locations') }} as locations on exposure.location = locations.location
    where exposure.set_aside is null
)

{{ one_row_per(
    'needed',
    ['risk_id', 'location_id', 'year', 'sex', 'age_start', 'age_end', 'category_key'],
    ['val', 'lower', 'upper', 'level', 'sd']
) }}
