-- Joint PAF = 1 - product(1 - PAF) over the members, each with its excess risk (mean RR - 1) first
-- multiplied by its unmediated share k. That turns 1 - PAF into (1 - PAF) / (1 - PAF + k x PAF).
-- The floor on the divisor keeps a PAF of 1 at 1 when k is 0.
with joints as (
    select distinct
        paf_id as joint_id,
        members
    from {{ ref('int_joint_pafs') }}
    where paf_id < 0
),

members as (
    select
        joint_id,
        unnest(members).paf_id as paf_id,
        unnest(members).pathway_id as pathway_id
    from joints
)

{{ per_draw(
    rows='members',
    key='joint_id',
    formula='1 - product((1 - paf) / greatest(1 - paf + unmediated * paf, 1e-30))',
    inputs={
        'paf': ['paf_id', own_paf_models()],
        'unmediated': ['pathway_id', ['int_unmediated_draws']],
    }
) }}
