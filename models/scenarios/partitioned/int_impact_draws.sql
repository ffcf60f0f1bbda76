-- Impact fraction = coverage x (1 - mean RR after / mean RR before). For several risks the ratio is the product of
-- theirs, each with its excess risk, PAF / (1 - PAF), first multiplied by the share k that its mediators leave.
-- Both sides of each ratio are multiplied by 1 - PAF before, with a floor that lets a PAF of 1 be removed.
with impacts as (
    select distinct
        paf_id as impact_id,
        coverage,
        -- Nothing changes: a term whose ids are null has a ratio of 1.
        coalesce(
            terms, [{ 'before_id': null, 'after_id': null, 'kept': 1, 'kept_id': null, 'pathway_id': null }]
        ) as terms
    from {{ ref('int_impacts') }}
    where paf_id is not null
),

terms as (
    select
        impact_id,
        coverage / len(terms) as coverage_part,
        unnest(terms, recursive := true)  -- noqa: AL03
    from impacts
)

{{ per_draw(
    rows='terms',
    key='impact_id',
    formula='sum(coverage_part) * (1 - product('
        ~ '(greatest(1 - old, 1e-30) + k * kept * share * new * (greatest(1 - old, 1e-30) / greatest(1 - new, 1e-30)))'
        ~ ' / (greatest(1 - old, 1e-30) + k * old)))',
    inputs={
        'old': ['before_id', own_paf_models()],
        'new': ['after_id', own_paf_models() + variant_paf_models()],
        'share': ['kept_id', ['int_variant_mechanism_draws']],
        'k': ['pathway_id', ['int_unrelieved_draws']],
    },
    columns=['kept', 'coverage_part']
) }}
