-- What was observed of each disease. One row per measure, survey, band and set of study covariates.
-- Rows that name no source, and differ only in their file, are one observation.
{% set keys = [
    'cause_id', 'measure', 'location_id', 'year', 'sex', 'age_start', 'age_end', 'departures', 'is_outlier'
] %}
{% set values = ['val', 'se', 'lower', 'upper', 'sample_size'] %}
with needed as (
    select * exclude (left_out) from {{ ref('stg_disease_rows') }}
    where left_out is null and measure != 'all-cause mortality'
    qualify
        row_number() over (partition by {{ (keys + values) | join(', ') }}, named_source order by source, record_id) = 1
)

{{ one_row_per('needed', keys + ['source'], values) }}
