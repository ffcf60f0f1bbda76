{{ config(tags=['marts']) }}
-- Every estimate, stored compactly by ids, with what it lacks. The marts are views of this.
-- Scenario 0 is the attributable burden, and the others are avoidable.
with estimates as (
    select
        * exclude (draws, risk_id),
        {{ split_risk_id('risk_id') }}
    from {{ ref('int_estimates') }}
),

age_gaps as (
    select * exclude (risk_id) from {{ ref('int_total_gaps') }}
    where gap = 'ages'
),

cause_gaps as (
    select * exclude (risk_id, target_id) from {{ ref('int_total_gaps') }}
    where gap = 'causes'
),

pair_gaps as (
    select * exclude (target_id) from {{ ref('int_total_gaps') }}
    where gap = 'pair'
)

select
    estimates.* replace (cast(estimates.measure as enum('Deaths', 'YLLs', 'YLDs', 'DALYs')) as measure),
    age_gaps.gap is not null as lacks_ages,
    coalesce(cause_gaps.gap, pair_gaps.gap) is not null as lacks_causes
from estimates
left join age_gaps using (place_year_id, cause_id, measure, target_id)
left join cause_gaps using (place_year_id, cause_id, measure)
left join pair_gaps using (place_year_id, cause_id, measure, risk_id)
