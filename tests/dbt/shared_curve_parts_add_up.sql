-- Ambient and household PM2.5 add up to their joint burden in every cell where they share a curve.
with shared as (
    select distinct
        pairs.cause_id,
        pairs.risk_id,
        if(pairs.role = 'joint', -1, 1) as sign
    from {{ ref('int_pair_groups') }} as pairs
    where pairs.role in ('joint', 'base', 'excess')
)

select
    totals.place_year_id,
    totals.target_id,
    totals.cause_id,
    totals.measure
from {{ ref('int_attributable_totals') }} as totals
inner join shared on totals.cause_id = shared.cause_id and totals.risk_id = shared.risk_id
where
    totals.scenario_id = 0
    and totals.cause_id not in (
        select causes.parent_id from {{ ref('stg_causes') }} as causes
        where causes.parent_id is not null
    )
group by totals.place_year_id, totals.target_id, totals.cause_id, totals.measure
having abs(sum(shared.sign * totals.number)) > 1e-5 * sum(abs(totals.number))
