-- The PAF of a shared curve is divided in proportion to mean exposure, so that the parts add up to it.
-- For PM2.5 that is A for ambient and P x H for household. A mean's `level` is 1; a share's is its category's.
with cells as (
    select * from {{ ref('int_pair_cells') }}
    where is_known and role in ('base', 'excess')
),

doses as (
    select
        parts.paf_id,
        parts.joint_paf_id,
        exposures.exposure_id,
        if(exposures.is_mean, 1, coalesce(exposures.level, 0)) as level,
        cast(parts.role = cells.role as integer) as is_own
    from cells as parts
    inner join cells on parts.joint_paf_id = cells.joint_paf_id
    inner join {{ ref('int_exposure_groups') }} as exposures
        on
            cells.place_year_id = exposures.place_year_id
            and cells.group_id = exposures.group_id
            and cells.risk_id = exposures.risk_id
    where parts.has_excess
)

{{ per_draw(
    rows='doses',
    key='paf_id',
    formula='sum(joint_paf * is_own * exposure * level) / greatest(sum(exposure * level), 1e-30)',
    inputs={
        'joint_paf': ['joint_paf_id', ['int_exposure_paf_draws']],
        'exposure': ['exposure_id', ['int_exposure_draws']],
    },
    columns=['level', 'is_own']
) }}
