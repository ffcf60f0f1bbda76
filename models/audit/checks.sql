select
    checks.*,
    runs.is_current
from {{ source('history', 'checks') }} as checks
inner join {{ ref('runs') }} as runs on checks.run_id = runs.run_id
