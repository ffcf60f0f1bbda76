-- Each parent risk's PAF, and the row of draws that holds it. Parents that combine the same PAFs in the
-- same way share a row, and a parent with a single unmediated PAF under it uses that one's row.
with parents as (
    select
        place_year_id,
        group_id,
        cause_id,
        paf_measure,
        parent_id as risk_id,
        list_sort(list({ 'paf_id': paf_id, 'pathway_id': pathway_id }) filter (where paf_id is not null)) as members,
        count(paf_id) = 1 and bool_and(paf_id is null or pathway_id is null) as is_single,
        bool_or(paf_id is null) as lacks_exposure
    from {{ ref('int_joint_members') }}
    group by place_year_id, group_id, cause_id, paf_measure, parent_id
)

select
    *,
    case
        when is_single then members[1].paf_id
        -- Negative, to stay clear of the ids of own PAFs.
        when members is not null then -dense_rank() over (order by members)
    end as paf_id
from parents
