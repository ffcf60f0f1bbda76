-- Supplied exposure with its blank levels filled: level = sum of concentration x share of the day.
-- A row is divided where its people's days differ. So are the other rows of its category, or a part of a general row
-- could outrank a more specific one.
with days as (
    select
        day_id,
        risk_id,
        category_key,
        location_id,
        coalesce(location_id, {{ root_id('stg_locations', 'location_id') }}) as ancestor_id,
        sex,
        age_start,
        age_end,
        {{ exact_sum('val * share_of_day') }} as level
    from {{ ref('stg_microenvironments') }}
    group by day_id, risk_id, category_key, location_id, sex, age_start, age_end
),

days_in_place as (
    select
        ancestry.location_id,
        days.* exclude (location_id, ancestor_id)
    from days
    inner join {{ ref('int_location_ancestry') }} as ancestry on days.ancestor_id = ancestry.ancestor_id
    qualify rank() over (
        partition by ancestry.location_id, days.risk_id, days.category_key
        order by ancestry.distance, days.location_id is null
    ) = 1
),

exposure as (
    select * exclude (rival_record_id) from {{ ref('stg_exposure') }}
    semi join days_in_place using (risk_id, location_id, category_key)
    qualify bool_or(level is null) over (partition by risk_id, location_id, category_key)
),

parts as (
    select
        exposure.* exclude (sex, age_start, age_end, level),
        if(exposure.sex = 'Both', days.sex, exposure.sex) as sex,
        greatest(exposure.age_start, days.age_start) as age_start,
        least(exposure.age_end, days.age_end) as age_end,
        coalesce(exposure.level, days.level) as level,
        if(exposure.level is null, days.day_id, null) as day_id,
        {{ extent('exposure') }} as row_extent,
        {{ extent('days') }} as day_extent
    from exposure
    inner join days_in_place as days
        on
            exposure.risk_id = days.risk_id
            and exposure.location_id = days.location_id
            and exposure.category_key = days.category_key
            and {{ overlaps('exposure', 'days') }}
    union all by name
    select
        *,
        {{ extent('exposure') }} as row_extent
    from exposure
)

select * exclude (row_extent, day_extent) from parts
qualify row_number() over (
    partition by risk_id, location_id, year, sex, age_start, age_end, category_key
    order by row_extent asc, day_extent asc nulls last, record_id asc, day_id asc
) = 1
