select
    results.*,
    runs.is_simulated,
    runs.is_current
from {{ source('history', 'headline_results') }} as results
inner join {{ ref('runs') }} as runs on results.run_id = runs.run_id
