-- The causes that mechanisms' summary exposure values stand for. One row per place, year, group, risk and cause.
with by_group as (
    select
        place_year_id,
        unnest(group_ids) as group_id,
        risk_id,
        cause_ids,
        result_id,
        stage
    from {{ ref('int_mechanism_results') }}
    where kind = 'sev'
),

by_cause as (
    select
        * exclude (cause_ids),
        unnest(cause_ids) as cause_id
    from by_group
)

select
    place_year_id,
    group_id,
    risk_id,
    cause_id,
    arg_max(result_id, stage) as result_id
from by_cause
group by place_year_id, group_id, risk_id, cause_id
