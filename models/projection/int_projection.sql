-- The projection's settings, with their defaults: one row.
select
    * exclude (base_year, baseline),
    coalesce(base_year, (select max(places.year) from {{ ref('int_place_years') }} as places)) as base_year,
    coalesce(baseline, 'Baseline') as baseline,
    settings.baseline is not null or stove_forecast as has_baseline
from {{ source('raw', 'projection_settings') }} as settings
