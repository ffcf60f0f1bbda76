-- The observations, numbered in an order that their place in the files does not change.
-- A row gives way to finer rows of its survey that hold the same people, who would otherwise count twice.
with numbered as (
    select
        cast(row_number() over (
            order by risk_id, series_key, location_id, year, source, departure, sex, age_start, age_end, is_outlier
        ) as integer) as observation_id,
        cast(dense_rank() over (order by risk_id, location_id, year, source) as integer) as survey_id,
        series.series_id,
        series_key != '' or risks.is_share as is_share,
        observations.* exclude (rival_record_id)
    from {{ ref('stg_observations') }} as observations
    left join {{ ref('int_exposure_series') }} as series using (risk_id, series_key)
    inner join {{ ref('stg_risks') }} as risks using (risk_id)
),

nested as (
    select
        wide.observation_id as wide_id,
        {{ extent('wide') }} as wide_extent,
        narrow.observation_id as narrow_id,
        narrow.sex as narrow_sex,
        narrow.age_start,
        narrow.age_end
    from numbered as wide
    inner join numbered as narrow
        on
            wide.series_id = narrow.series_id
            and wide.survey_id = narrow.survey_id
            and wide.departure = narrow.departure
            and wide.observation_id != narrow.observation_id
            and {{ covers('wide', 'narrow') }}
    where not wide.is_outlier and not narrow.is_outlier
),

superseded as (
    select wide_id
    from nested
    where narrow_id not in (select holders.wide_id from nested as holders)
    group by wide_id, wide_extent
    having sum((age_end - age_start) * if(narrow_sex = 'Both', 2, 1)) >= wide_extent - 1e-7
)

select
    *,
    case
        when is_outlier then 'marked an outlier'
        when observation_id in (select superseded.wide_id from superseded) then 'finer rows are used'
    end as left_out
from numbered
