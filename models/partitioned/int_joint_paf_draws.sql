{{ config(materialized='view') }}
-- Joint PAF = 1 - product(1 - PAF) over the members, each with its excess risk (mean RR - 1) first
-- multiplied by k = product(1 - mediation factor). That turns 1 - PAF into (1 - PAF) / (1 - PAF + k x PAF).
-- The floor on the divisor keeps a PAF of 1 at 1 when k is 0.
with members as (
    select
        joint_id,
        unnest(members, recursive := true)
    from (
        select distinct
            paf_id as joint_id,
            members
        from {{ ref('int_joint_pafs') }}
        where paf_id < 0
    )
),

pathways as (
    select
        pathway_id,
        unnest(if(mediation_ids = [], [null], mediation_ids)) as mediation_id
    from (
        select distinct
            pathway_id,
            mediation_ids
        from {{ ref('int_joint_members') }}
    )
),

unmediated as (
    select
        pathways.pathway_id,
        {{ each_draw('coalesce(product(1 - factors.{draw}), 1)') }}
    from pathways
    left join {{ ref('int_mediation_draws') }} as factors on pathways.mediation_id = factors.mediation_id
    group by pathways.pathway_id
)

select
    members.joint_id as paf_id,
    {{ each_draw(
        '1 - product((1 - pafs.{draw}) / greatest(1 - pafs.{draw} + unmediated.{draw} * pafs.{draw}, 1e-30::float))'
    ) }}
from {{ ref('int_own_paf_draws') }} as pafs
inner join members on pafs.paf_id = members.paf_id
inner join unmediated on members.pathway_id = unmediated.pathway_id
group by members.joint_id
