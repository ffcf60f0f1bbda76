-- All deaths from each cause that an occupational ratio divides by. One row per place, year, group and cause.
-- There is no row where the burden has only a part of the cause, since the ratio would be too high.
with members as (
    select
        ancestry.ancestor_id as cause_id,
        ancestry.cause_id as member_id
    from {{ ref('int_cause_ancestry') }} as ancestry
    inner join {{ ref('stg_causes') }} as causes on ancestry.ancestor_id = causes.cause_id
    semi join {{ source('raw', 'wiring') }} as wiring
        on causes.cause = wiring.cause and wiring.part = 'work' and wiring.slot = 'deaths'
),

cells as (
    select distinct
        burden.place_year_id,
        burden.group_id,
        wholes.cause_id
    from {{ ref('int_burden_cells') }} as burden
    inner join members as wholes on wholes.cause_id = wholes.member_id
),

-- The most detailed causes that can kill people of each group.
needed as (
    select
        groups.group_id,
        members.cause_id,
        members.member_id as leaf_id
    from members
    inner join {{ ref('int_cause_limits') }} as limits
        on members.member_id = limits.cause_id and limits.measure = 'Deaths'
    inner join {{ ref('int_groups') }} as groups on {{ overlaps('limits', 'groups') }}
    anti join {{ ref('stg_causes') }} as children on members.member_id = children.parent_id
),

supplied as (
    select
        supplied_cells.place_year_id,
        groups.group_id,
        members.cause_id,
        ancestry.cause_id as leaf_id
    from {{ ref('int_supplied_cells') }} as supplied_cells
    inner join {{ ref('int_groups') }} as groups using (sex, age_start, age_end)
    inner join members on supplied_cells.cause_id = members.member_id
    inner join {{ ref('int_cause_ancestry') }} as ancestry on members.member_id = ancestry.ancestor_id
    where supplied_cells.measure = 'Deaths'
),

gaps as (
    select cells.*
    from cells
    inner join needed using (group_id, cause_id)
    anti join supplied using (place_year_id, group_id, cause_id, leaf_id)
),

totals as (
    select
        burden.place_year_id,
        burden.group_id,
        members.cause_id,
        {{ exact_sum('burden.val') }} as deaths
    from {{ ref('int_burden_cells') }} as burden
    inner join members on burden.cause_id = members.member_id
    where burden.measure = 'Deaths'
    group by burden.place_year_id, burden.group_id, members.cause_id
)

select
    cells.place_year_id,
    cells.group_id,
    cells.cause_id,
    coalesce(totals.deaths, 0) as deaths
from cells
anti join gaps using (place_year_id, group_id, cause_id)
left join totals using (place_year_id, group_id, cause_id)
