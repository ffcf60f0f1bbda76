-- One row per day and microenvironment. A day is that of one risk, category, place (null: all) and band.
with needed as (
    select
        given.record_id,
        risks.risk_id,
        lower(given.category) as category_key,
        locations.location_id,
        {{ band_or_all('given') }},
        lower(given.microenvironment) as microenvironment,
        given.share_of_day,
        given.concentration,
        given.excess,
        coalesce(given.concentration, given.excess) as val,
        given.lower,
        given.upper,
        concat_ws('|', 'microenvironment', risks.risk, category_key, lower(given.microenvironment)) as draw_name
    from {{ source('raw', 'microenvironments') }} as given
    inner join {{ ref('stg_risks') }} as risks on given.risk = risks.risk
    left join {{ ref('stg_locations') }} as locations on given.location = locations.location
    where given.set_aside is null
),

distinct_rows as (
    {{ one_row_per(
        'needed',
        ['risk_id', 'category_key', 'location_id', 'sex', 'age_start', 'age_end', 'microenvironment'],
        ['share_of_day', 'concentration', 'excess', 'lower', 'upper']
    ) }}
)

select
    *,
    dense_rank() over (order by risk_id, category_key, location_id, sex, age_start, age_end) as day_id
from distinct_rows
