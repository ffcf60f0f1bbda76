select
    sources.*,
    runs.is_current
from {{ source('history', 'sources') }} as sources
inner join {{ ref('runs') }} as runs on sources.run_id = runs.run_id
