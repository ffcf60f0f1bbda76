-- Supplied PAFs, and the built-in PAFs of 1 (no record) of the risks that the study has data for.
-- One row per risk, cause, place (null: all), year (null: all), band and measure.
with supplied as (
    select
        * exclude (sex, age_start, age_end, measure, draws),
        {{ band_or_all('pafs') }},
        coalesce(pafs.measure, 'all') as measure
    from {{ source('raw', 'pafs') }} as pafs
    where pafs.set_aside is null
),

studied_risks as (
    select risk from supplied
    union
    select risk from {{ ref('stg_exposed_risks') }}
),

studied_pairs as (
    select
        risk,
        cause
    from supplied
    union
    select
        risk,
        cause
    from {{ source('raw', 'relative_risks') }}
    union
    select
        risk,
        cause
    from {{ source('raw', 'relative_risk_studies') }}
),

built_in as (
    select
        risk,
        cause,
        'Both' as sex,
        0 as age_start,
        125 as age_end,
        'all' as measure,
        1 as val
    from {{ ref('pafs_of_one') }}
    where
        risk in (select studied_risks.risk from studied_risks)
        and (risk, cause) not in (select (studied_pairs.risk, studied_pairs.cause) from studied_pairs)
),

named as (
    select * from supplied
    union all by name
    select * from built_in
),

needed as (
    select
        named.* exclude (risk, cause, location, set_aside),
        risks.risk_id,
        causes.cause_id,
        locations.location_id
    from named
    inner join {{ ref('stg_risks') }} as risks on named.risk = risks.risk
    inner join {{ ref('stg_causes') }} as causes on named.cause = causes.cause
    left join {{ ref('stg_locations') }} as locations on named.location = locations.location
    where named.location is null or locations.location_id is not null
)

{{ one_row_per(
    'needed',
    ['risk_id', 'cause_id', 'location_id', 'year', 'sex', 'age_start', 'age_end', 'measure'],
    ['val', 'lower', 'upper']
) }}
