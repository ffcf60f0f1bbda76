-- The causes that each risk's summary exposure value averages in each group, with the measure of the PAF: that of
-- YLLs if there is one, and that of YLDs last. A supplied PAF has no highest relative risk, and is left out. So is
-- a built-in PAF of 1, unless its risk has a threshold and a spread to hold against it.
with pairs as (
    select * from {{ ref('int_pair_groups') }}
),

generic as (
    select
        pairs.*,
        highest.highest_id
    from pairs
    left join {{ ref('int_highest_risks') }} as highest using (risk_id, group_id, cause_id, paf_measure)
    where pairs.role != 'supplied'
),

given as (
    select distinct
        risk_id,
        group_id,
        cause_id
    from {{ ref('int_given_sevs') }}
),

-- A mechanism's PAF that is missing everywhere might have counted.
never_found as (
    select
        risk_id,
        group_id,
        cause_id
    from {{ ref('int_derived_pafs') }}
    group by risk_id, group_id, cause_id
    having count(val) = 0
),

by_mechanism as (
    select * from given
    union all
    select * from never_found
    where
        risk_id in (select given.risk_id from given)
        or risk_id in (select generic.risk_id from generic)
),

by_threshold as (
    select
        pairs.*,
        thresholds.side,
        thresholds.threshold
    from pairs
    semi join {{ ref('int_pairs') }} as whole
        on
            pairs.risk_id = whole.risk_id and pairs.cause_id = whole.cause_id
            and whole.kind = 'supplied' and whole.record_id is null
    semi join {{ ref('int_exposure_cells') }} as spreads
        on pairs.risk_id = spreads.risk_id and pairs.group_id = spreads.group_id and spreads.sd > 0
    inner join {{ ref('stg_risks') }} as risks on pairs.risk_id = risks.risk_id
    inner join {{ ref('int_groups') }} as groups on pairs.group_id = groups.group_id
    inner join {{ ref('sev_thresholds') }} as thresholds
        on risks.risk = thresholds.risk and {{ covers_ages('thresholds', 'groups') }}
),

counted as (
    select * from generic
    union all by name
    select * from by_threshold
    union all by name
    select pairs.* from pairs
    semi join by_mechanism using (risk_id, group_id, cause_id)
)

select * exclude (curve_risk_id, role)
from counted
qualify row_number() over (
    partition by risk_id, group_id, cause_id
    order by list_position(['all', 'YLLs', 'Deaths', 'DALYs', 'YLDs'], paf_measure), highest_id, threshold
) = 1
