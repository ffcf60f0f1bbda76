-- The fracture shares that overlap each cell, and which of them wins. The nearest cause with any comes first.
with causes as (
    select ancestry.cause_id
    from {{ ref('int_cause_ancestry') }} as ancestry
    semi join {{ ref('stg_fracture_shares') }} as shares on ancestry.ancestor_id = shares.cause_id
),

cells as (
    {{ paf_cells('causes') }}
),

-- A row for every place is repeated for each, so that rows can be joined to cells by place.
shares as (
    select
        shares.*,
        places.place_year_id
    from {{ ref('stg_fracture_shares') }} as shares
    inner join {{ ref('int_place_years') }} as places
        on coalesce(shares.location_id = places.location_id, true) and coalesce(shares.year = places.year, true)
),

candidates as (
    select
        cells.*,
        shares.fracture_id,
        shares.record_id,
        shares.sex,
        shares.age_start,
        shares.age_end,
        shares.val,
        shares.location_id is null as is_any_place,
        shares.year is null as is_any_year,
        scopes.measure_rank
    from cells
    inner join {{ ref('int_groups') }} as groups on cells.group_id = groups.group_id
    inner join {{ ref('int_cause_ancestry') }} as ancestry on cells.cause_id = ancestry.cause_id
    inner join shares
        on
            cells.place_year_id = shares.place_year_id
            and ancestry.ancestor_id = shares.cause_id
            and {{ overlaps('shares', 'groups') }}
    inner join {{ ref('int_measure_scopes') }} as scopes
        on shares.measure = scopes.scope and cells.paf_measure = scopes.measure
    qualify ancestry.distance = min(ancestry.distance) over (
        partition by cells.place_year_id, cells.group_id, cells.cause_id, cells.paf_measure, shares.fracture_id
    )
)

{{ most_specific(
    'candidates',
    ['place_year_id', 'group_id', 'cause_id', 'paf_measure', 'fracture_id'],
    ['is_any_place', 'is_any_year', 'measure_rank']
) }}
