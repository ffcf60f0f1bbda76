select
    sources.path,
    sources.row_count
from {{ ref('sources') }} as sources
left join {{ ref('records') }} as records
    on sources.run_id = records.run_id and sources.source_id = records.source_id
where sources.is_current
group by sources.source_id, sources.path, sources.row_count
having count(records.record_id) != sources.row_count
