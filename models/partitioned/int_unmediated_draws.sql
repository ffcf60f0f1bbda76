-- The share of a risk's excess risk that passes through none of its mediators.
with pathways as (
    select distinct
        pathway_id,
        unnest(mediation_ids) as mediation_id
    from {{ ref('int_joint_members') }}
)

{{ per_draw(
    rows='pathways',
    key='pathway_id',
    formula='product(1 - mediation_factor)',
    inputs={'mediation_factor': ['mediation_id', ['int_mediation_draws']]}
) }}
