-- The microenvironments that were used.
select
    record_id,
    cast(null as varchar) as reason
from {{ ref('stg_microenvironments') }}
semi join {{ ref('int_timed_levels') }} using (day_id)
