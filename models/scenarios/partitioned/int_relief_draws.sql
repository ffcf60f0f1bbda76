-- The share of a mediator's excess risk, PAF / (1 - PAF), that a variant removes: from 0 to 1.
with mediators as (
    select distinct unnest(mediators) as mediator from {{ ref('int_impact_pathways') }}
),

reliefs as (
    select distinct
        mediator['relief_id'] as relief_id,
        mediator['terms'] as terms
    from mediators
),

terms as (
    select
        relief_id,
        unnest(terms, recursive := true)  -- noqa: AL03
    from reliefs
)

{{ per_draw(
    rows='terms',
    key='relief_id',
    formula='greatest(1 - sum(kept * share * greatest(new, -new) * greatest(1 - old, 1e-30) / greatest(1 - new, 1e-30))'
        ~ ' / greatest(sum(greatest(old, -old)), 1e-30), 0)',
    inputs={
        'old': ['before_id', own_paf_models()],
        'new': ['after_id', own_paf_models() + variant_paf_models()],
        'share': ['kept_id', ['int_variant_mechanism_draws']],
    },
    columns=['kept']
) }}
