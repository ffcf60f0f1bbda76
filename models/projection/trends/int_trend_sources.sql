-- The causes whose trends bear on each cell of mortality. It follows the nearest, whose `inner_id` is null.
-- It also counts towards each wider one that the study has all the deaths of, as part of the trend of `inner_id`.
with cells as (
    select distinct
        place_year_id,
        group_id,
        cause_id
    from {{ ref('int_burden_cells') }}
    where measure != 'YLDs'
),

given as (
    select
        trends.place_year_id,
        trends.group_id,
        trends.cause_id as source_id,
        covered.cause_id is not null as is_whole
    from {{ ref('int_given_trends') }} as trends
    left join {{ ref('int_covered_causes') }} as covered
        on
            trends.place_year_id = covered.place_year_id
            and trends.cause_id = covered.cause_id
            and covered.measure = 'Deaths'
    where trends.step = 1
),

above as (
    select
        cells.*,
        given.source_id,
        ancestry.distance
    from cells
    inner join {{ ref('int_cause_ancestry') }} as ancestry on cells.cause_id = ancestry.cause_id
    inner join given
        on
            cells.place_year_id = given.place_year_id
            and cells.group_id = given.group_id
            and ancestry.ancestor_id = given.source_id
    qualify
        given.is_whole
        or ancestry.distance = min(ancestry.distance) over (
            partition by cells.place_year_id, cells.group_id, cells.cause_id
        )
)

select
    * exclude (distance),
    lag(source_id) over (partition by place_year_id, group_id, cause_id order by distance) as inner_id
from above
