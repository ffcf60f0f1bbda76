-- Every burden cell with each risk that has a PAF in it. Risk 0 is the burden itself, which PAFs divide by.
-- Scenarios' impact fractions are here too, as further risks.
with pafs as (
    select
        *,
        paf_id is null as lacks_exposure
    from {{ ref('int_own_pafs') }}
    union all by name
    select * exclude (members, is_single) from {{ ref('int_joint_pafs') }}
    union all by name
    select * from {{ ref('int_avoidable_pafs') }}
),

burden as (
    select * exclude (val, lower, upper, draw_name) from {{ ref('int_outcome_cells') }}
),

cells as (
    select
        burden.*,
        pafs.risk_id,
        pafs.paf_id,
        pafs.paf_id is not null as is_known,
        pafs.lacks_exposure
    from burden
    inner join pafs using (place_year_id, group_id, cause_id, paf_measure)
    union all by name
    select
        *,
        0 as risk_id,
        true as is_known,
        false as lacks_exposure
    from burden
)

select
    row_number() over (order by place_year_id, cause_id, measure, in_dalys, risk_id, group_id) as cell_id,
    * exclude (paf_measure)
from cells
