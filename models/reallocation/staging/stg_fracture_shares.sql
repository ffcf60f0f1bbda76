-- The share of an external cause's burden that is due to a fracture.
-- One row per cause, fracture, place (null: all), year (null: all), band and measure.
with needed as (
    select
        shares.record_id,
        causes.cause_id,
        fractures.cause_id as fracture_id,
        locations.location_id,
        shares.year,
        {{ band_or_all('shares') }},
        coalesce(shares.measure, 'all') as measure,
        shares.val,
        shares.lower,
        shares.upper,
        concat_ws('|', 'fracture share', shares.cause, shares.fracture, shares.location) as draw_name
    from {{ source('raw', 'fracture_shares') }} as shares
    inner join {{ ref('stg_causes') }} as causes on shares.cause = causes.cause
    inner join {{ ref('stg_causes') }} as fractures on shares.fracture = fractures.cause
    left join {{ ref('stg_locations') }} as locations on shares.location = locations.location
    where shares.set_aside is null and (shares.location is null or locations.location_id is not null)
)

{{ one_row_per(
    'needed',
    ['cause_id', 'fracture_id', 'location_id', 'year', 'sex', 'age_start', 'age_end', 'measure'],
    ['val', 'lower', 'upper']
) }}
