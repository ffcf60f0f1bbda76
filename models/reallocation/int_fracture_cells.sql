-- The cells that fracture PAFs go to. One row per place, year, group, measure and set of share rows (null: none).
with causes as (
    select ancestry.cause_id
    from {{ ref('int_cause_ancestry') }} as ancestry
    semi join {{ ref('int_fracture_causes') }} as injuries on ancestry.ancestor_id = injuries.cause_id
),

cells as (
    {{ paf_cells('causes') }}
),

winners as (
    select
        place_year_id,
        group_id,
        cause_id,
        paf_measure,
        list_sort(list(record_id)) as record_ids
    from {{ ref('int_fracture_share_matches') }}
    where wins
    group by place_year_id, group_id, cause_id, paf_measure
)

select
    place_year_id,
    group_id,
    paf_measure,
    record_ids,
    list_sort(list(cause_id)) as cause_ids
from cells
left join winners using (place_year_id, group_id, cause_id, paf_measure)
group by place_year_id, group_id, paf_measure, record_ids
