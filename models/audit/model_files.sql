select
    files.*,
    runs.is_current
from {{ source('history', 'model_files') }} as files
inner join {{ ref('runs') }} as runs on files.run_id = runs.run_id
