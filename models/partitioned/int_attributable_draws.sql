-- Attributable burden = PAF x burden. A cell whose PAF is missing adds nothing, and flags its totals.
with cells as (
    select
        cell_id,
        paf_id,
        burden_id,
        cast(is_known as integer) as is_known
    from {{ ref('int_attributable_cells') }}
)

{{ per_draw(
    rows='cells',
    key='cell_id',
    formula='is_known * paf * burden',
    inputs={
        'paf': ['paf_id', own_paf_models() + ['int_joint_paf_draws', 'int_impact_draws']],
        'burden': ['burden_id', ['int_burden_draws']],
    },
    columns=['is_known']
) }}
