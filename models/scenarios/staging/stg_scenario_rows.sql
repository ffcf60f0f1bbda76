-- Scenarios' exposure as supplied. One row per scenario, risk, place (null: all), year (null: all), band and category.
with needed as (
    select
        supplied.record_id,
        supplied.scenario,
        risks.risk_id,
        locations.location_id,
        supplied.year,
        {{ band_or_all('supplied') }},
        supplied.category,
        lower(coalesce(supplied.category, '')) as category_key,
        supplied.level,
        supplied.sd,
        supplied.val,
        supplied.lower,
        supplied.upper
    from {{ source('raw', 'scenarios') }} as supplied
    inner join {{ ref('stg_risks') }} as risks on supplied.risk = risks.risk
    left join {{ ref('stg_locations') }} as locations on supplied.location = locations.location
    where supplied.set_aside is null
)

{{ one_row_per(
    'needed',
    ['scenario', 'risk_id', 'location_id', 'year', 'sex', 'age_start', 'age_end', 'category_key'],
    ['val', 'lower', 'upper', 'level', 'sd']
) }}
