-- The groups, causes and measures that have burden somewhere in the study.
-- A cause whose risks do not differ by measure needs one PAF for them all: its `paf_measure` is 'all'.
with by_measure as (
    select cause_id from {{ ref('int_pair_sources') }}
    where scopes != ['all']
    union
    select ancestry.cause_id
    from {{ ref('int_measured_causes') }} as measured
    inner join {{ ref('int_cause_ancestry') }} as ancestry on measured.cause_id = ancestry.ancestor_id
)

select
    group_id,
    cause_id,
    measure,
    if(cause_id in (select by_measure.cause_id from by_measure), measure, 'all') as paf_measure,
    max(val) > 0 as has_burden,
    min(record_id) as record_id
from {{ ref('int_burden_cells') }}
group by group_id, cause_id, measure
