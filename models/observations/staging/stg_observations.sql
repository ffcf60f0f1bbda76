-- What was observed, whether it was supplied or tabulated here. One row per series, survey, definition and band.
-- `series_key` is empty for a mean, a category's key for its share, or names the threshold of a tail's share.
with supplied as (
    select
        observed.* exclude (sex, age_start, age_end, source, set_aside),
        {{ band_or_all('observed') }},
        coalesce(observed.source, files.source, files.path) as source,
        false as is_tabulated
    from {{ source('raw', 'exposure_observations') }} as observed
    inner join {{ source('raw', 'sources') }} as files
        on observed.record_id // {{ rows_per_source() }} = files.source_id
    where observed.set_aside is null
),

observed as (
    select * from supplied
    union all by name
    select
        *,
        true as is_tabulated
    from {{ ref('stg_survey_tabulations') }}
),

needed as (
    select
        observed.* exclude (risk, location, outlier, category),
        models.risk_id,
        locations.location_id,
        coalesce(observed.outlier, false) as is_outlier,
        coalesce(
            format('above {:g}', observed.above), format('below {:g}', observed.below), observed.category
        ) as label,
        lower(coalesce(label, '')) as series_key,
        {{ departure('observed.definition', 'models.reference') }} as departure
    from observed
    inner join {{ ref('stg_exposure_models') }} as models on observed.risk = models.risk
    inner join {{ ref('stg_locations') }} as locations on observed.location = locations.location
)

{{ one_row_per(
    'needed',
    ['risk_id', 'series_key', 'location_id', 'year', 'source', 'departure', 'sex', 'age_start', 'age_end', 'is_outlier'],
    ['val', 'se', 'lower', 'upper', 'sample_size', 'sd', 'level']
) }}
