-- The PAFs that each parent risk combines in each cell, and the mediation factors that shrink each one:
-- those of its mediators that are under the same parent and have a PAF in that cell.
-- A risk that has a PAF of its own stands for the risks under it.
with own as (
    select * from {{ ref('int_own_pafs') }}
),

under_parents as (
    select
        own.*,
        ancestry.ancestor_id as parent_id,
        ancestry.distance
    from own
    inner join {{ ref('int_risk_ancestry') }} as ancestry on own.risk_id = ancestry.risk_id
),

members as (
    select under_parents.*
    from under_parents
    left join own as parents
        on
            under_parents.place_year_id = parents.place_year_id
            and under_parents.group_id = parents.group_id
            and under_parents.cause_id = parents.cause_id
            and under_parents.paf_measure = parents.paf_measure
            and under_parents.parent_id = parents.risk_id
    where under_parents.distance > 0
    qualify count(parents.risk_id) over (
        partition by
            under_parents.place_year_id,
            under_parents.group_id,
            under_parents.cause_id,
            under_parents.paf_measure,
            under_parents.risk_id
        order by under_parents.distance
    ) = 0
),

risks_with_paf as (
    select distinct
        place_year_id,
        group_id,
        cause_id,
        paf_measure,
        parent_id as mediator_id
    from under_parents
    where paf_id is not null
),

mediation as (
    select
        risks_with_paf.* exclude (mediator_id),
        factors.risk_id,
        ancestry.ancestor_id as parent_id,
        list_sort(list(factors.mediation_id)) as mediation_ids,
        dense_rank() over (order by mediation_ids) as pathway_id
    from risks_with_paf
    inner join {{ ref('int_mediation_factors') }} as factors using (cause_id, mediator_id)
    inner join {{ ref('int_risk_ancestry') }} as ancestry
        on factors.mediator_id = ancestry.risk_id and ancestry.distance > 0
    group by
        risks_with_paf.place_year_id,
        risks_with_paf.group_id,
        risks_with_paf.cause_id,
        risks_with_paf.paf_measure,
        factors.risk_id,
        ancestry.ancestor_id
)

select
    members.* exclude (distance),
    mediation.mediation_ids,
    mediation.pathway_id
from members
left join mediation using (place_year_id, group_id, cause_id, paf_measure, risk_id, parent_id)
