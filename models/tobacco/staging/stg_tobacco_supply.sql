-- Tobacco supply as reported. One row per place, year and source. Of two copies, one marked as an outlier decides.
with needed as (
    select
        supply.record_id,
        locations.location_id,
        supply.year,
        lower(supply.source) as source,
        supply.val,
        bool_or(coalesce(supply.outlier, false)) over (
            partition by locations.location_id, supply.year, lower(supply.source)
        ) as is_marked
    from {{ source('raw', 'tobacco_supply') }} as supply
    inner join {{ ref('stg_locations') }} as locations on supply.location = locations.location
    where supply.set_aside is null
)

{{ one_row_per('needed', ['location_id', 'year', 'source'], ['val']) }}
