-- Every burden cell with each risk that has a PAF in it. Risk 0 is the burden itself, which PAFs divide by.
-- Cells with the same PAF and burden share a `product_id`: their row of draws.
with pafs as (
    select
        *,
        paf_id is null as lacks_exposure
    from {{ ref('int_own_pafs') }}
    union all by name
    select * exclude (members, is_single) from {{ ref('int_joint_pafs') }}
),

burden as (
    select * exclude (val, lower, upper, draw_name) from {{ ref('int_outcome_cells') }}
)

select
    burden.* exclude (paf_measure),
    pafs.risk_id,
    pafs.paf_id,
    if(pafs.paf_id is null, null, dense_rank() over (order by burden.burden_id, pafs.paf_id)) as product_id,
    pafs.paf_id is not null as is_known,
    pafs.lacks_exposure
from burden
inner join pafs using (place_year_id, group_id, cause_id, paf_measure)
union all by name
select
    * exclude (paf_measure),
    0 as risk_id,
    true as is_known,
    false as lacks_exposure
from burden
