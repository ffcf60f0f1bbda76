-- The observations, numbered in an order that their place in the files does not change.
-- A survey is one source's rows of one measure, place and year.
-- A row gives way to finer rows of its survey that hold most of its people, who would otherwise count twice.
with numbered as (
    select
        cast(row_number() over (
            order by
                cause_id, location_id, year, measure, source, departures, observed.sex, observed.age_start,
                observed.age_end, is_outlier
        ) as integer) as observation_id,
        cast(dense_rank() over (order by cause_id, location_id, year, measure, source) as integer) as survey_id,
        observed.* exclude (rival_record_id, se, sample_size),
        nullif(coalesce(observed.se, (upper - lower) / (2 * {{ z_95() }})), 0) as se,
        -- A ratio's error depends on its deaths, and not on its people.
        if(measure in ('relative risk', 'standardized mortality ratio'), null, observed.sample_size) as sample_size,
        -- Those who can have the disease. Few live past 100.
        greatest(least(observed.age_end, models.age_end, 100) - greatest(observed.age_start, models.age_start), 0)
        * if(observed.sex = 'Both' and models.sex = 'Both', 2, 1) as extent,
        case
            when is_outlier then 'marked an outlier'
            when not {{ overlaps('observed', 'models') }} then 'outside the ages or the sex that can have the cause'
            -- GBD writes these for what it did not estimate.
            when metric = 'Rate' and upper = 0 and observed.sample_size is null then 'a Rate of 0 with bounds of 0'
        end as unusable
    from {{ ref('stg_disease_observations') }} as observed
    inner join {{ ref('stg_disease_models') }} as models using (cause_id)
),

nested as (
    select
        wide.observation_id as wide_id,
        wide.extent as wide_extent,
        narrow.observation_id as narrow_id,
        narrow.extent as narrow_extent
    from numbered as wide
    inner join numbered as narrow
        on
            wide.survey_id = narrow.survey_id
            and wide.departures = narrow.departures
            and wide.observation_id != narrow.observation_id
            and {{ covers('wide', 'narrow') }}
    where wide.unusable is null and narrow.unusable is null
),

superseded as (
    select wide_id
    from nested
    where narrow_id not in (select holders.wide_id from nested as holders)
    group by wide_id, wide_extent
    having {{ exact_sum('narrow_extent') }} > wide_extent / 2 + 1e-7
)

select
    * exclude (unusable, extent),
    coalesce(
        unusable, if(observation_id in (select superseded.wide_id from superseded), 'finer rows are used', null)
    ) as left_out
from numbered
