-- Burden in the study's places and years, as supplied: bands and causes may still overlap.
-- One row per place, year, band, cause, measure and metric.
with needed as (
    select
        burden.record_id,
        place_years.place_year_id,
        burden.sex,
        burden.age_start,
        burden.age_end,
        causes.cause_id,
        burden.measure,
        burden.metric,
        burden.val,
        burden.lower,
        burden.upper
    from {{ source('raw', 'burden') }} as burden
    inner join {{ ref('stg_place_years') }} as place_years
        on burden.location = place_years.location and burden.year = place_years.year
    inner join {{ ref('stg_causes') }} as causes on burden.cause = causes.cause
    where burden.set_aside is null
)

{{ one_row_per(
    'needed',
    ['place_year_id', 'cause_id', 'measure', 'sex', 'age_start', 'age_end', 'metric'],
    ['val', 'lower', 'upper']
) }}
