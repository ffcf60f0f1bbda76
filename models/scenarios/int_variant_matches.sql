-- The scenarios' rows that overlap each group, and which wins for each category.
-- A scenario's own rows for a group set aside all of its basis's.
with cells as (
    select distinct
        place_year_id,
        group_id
    from {{ ref('int_burden_cells') }}
),

candidates as (
    select
        cells.group_id,
        supplied.*
    from {{ ref('int_variant_rows') }} as supplied
    inner join {{ ref('int_groups') }} as groups on {{ overlaps('supplied', 'groups') }}
    inner join cells on supplied.place_year_id = cells.place_year_id and groups.group_id = cells.group_id
    qualify supplied.is_basis = min(supplied.is_basis) over (
        partition by supplied.place_year_id, supplied.variant_id, cells.group_id, supplied.risk_id
    )
)

{{ most_specific(
    'candidates',
    ['place_year_id', 'variant_id', 'group_id', 'risk_id', 'category_key'],
    ['place_rank', 'is_any_year']
) }}
