-- The relative-risk surfaces. One row per cause, zone and daily temperature.
with needed as (
    select
        surfaces.record_id,
        causes.cause_id,
        surfaces.zone,
        surfaces.level,
        surfaces.val,
        surfaces.lower,
        surfaces.upper
    from {{ source('raw', 'temperature_risks') }} as surfaces
    inner join {{ ref('stg_causes') }} as causes on surfaces.cause = causes.cause
)

{{ one_row_per('needed', ['cause_id', 'zone', 'level'], ['val', 'lower', 'upper']) }}
