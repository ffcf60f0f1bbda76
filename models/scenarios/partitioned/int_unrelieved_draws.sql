-- The share of a risk's excess risk that its mediators' own change leaves for it to act on.
with pathways as (
    select distinct
        pathway_id,
        unnest(mediators).mediation_id as mediation_id,
        unnest(mediators).relief_id as relief_id
    from {{ ref('int_impact_pathways') }}
)

{{ per_draw(
    rows='pathways',
    key='pathway_id',
    formula='product(1 - mediation_factor * relief)',
    inputs={'mediation_factor': ['mediation_id', ['int_mediation_draws']], 'relief': ['relief_id', ['int_relief_draws']]}
) }}
