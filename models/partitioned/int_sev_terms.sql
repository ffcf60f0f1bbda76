-- The causes that each group's summary exposure value averages, and what each one's value is made from: a PAF and
-- the highest relative risk, a spread and a threshold, or a mechanism's result. With none of these it is missing.
with given as (
    select * from {{ ref('int_given_sevs') }}
),

spreads as (
    select * from {{ ref('int_exposure_groups') }}
    where is_mean and sd > 0
),

own as (
    select
        pafs.place_year_id,
        pafs.risk_id,
        pafs.group_id,
        pafs.cause_id,
        if(pairs.highest_id is null, null, pafs.paf_id) as paf_id,
        pairs.highest_id,
        if(pairs.threshold is null, null, spreads.exposure_id) as exposure_id,
        pairs.side,
        pairs.threshold
    from {{ ref('int_own_pafs') }} as pafs
    inner join {{ ref('int_sev_pairs') }} as pairs using (risk_id, group_id, cause_id, paf_measure)
    anti join given using (place_year_id, risk_id, group_id, cause_id)
    left join spreads using (place_year_id, risk_id, group_id)
),

terms as (
    select * from own
    union all by name
    select * from given
)

select
    *,
    coalesce(paf_id, exposure_id, result_id) is not null as is_known
from terms
