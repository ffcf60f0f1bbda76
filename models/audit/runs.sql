select
    *,
    coalesce(run_id = max(run_id) filter (where status = 'built') over (), false) as is_current
from {{ source('history', 'runs') }}
