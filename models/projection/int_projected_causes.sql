-- Each cause with the one that it is reported under: itself if a forecast or a scenario changes it, and otherwise the
-- nearest above it that holds such a cause. One that changes has a lag: the study's nearest, or else the nearest built
-- in, or else none.
with ancestry as (
    select * from {{ ref('int_cause_ancestry') }}
),

changed as (
    select distinct cause_id from {{ ref('int_variant_pairs') }}
    where variant_id % 10000 != 0
),

reported as (
    select ancestor_id from ancestry
    semi join changed using (cause_id)
    union
    select {{ root_id('stg_causes', 'cause_id') }} as ancestor_id
),

nearest as (
    select
        cause_id,
        arg_min(ancestor_id, distance) as reported_id
    from ancestry
    semi join reported using (ancestor_id)
    group by cause_id
),

lags as (
    select
        cause_id as ancestor_id,
        years,
        record_id
    from {{ ref('stg_lags') }}
    union all by name
    select
        causes.cause_id as ancestor_id,
        built_in.years
    from {{ ref('benefit_lags') }} as built_in
    inner join {{ ref('stg_causes') }} as causes using (cause)
),

lagged as (
    select
        ancestry.cause_id,
        lags.years,
        lags.record_id
    from ancestry
    semi join changed using (cause_id)
    inner join lags using (ancestor_id)
    qualify row_number() over (partition by ancestry.cause_id order by lags.record_id is null, ancestry.distance) = 1
)

select
    nearest.*,
    nearest.cause_id in (select changed.cause_id from changed) as is_changed,
    lagged.years as lag_years,
    lagged.record_id
from nearest
left join lagged using (cause_id)
