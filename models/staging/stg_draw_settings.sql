-- The settings that draws depend on: one row.
select
    draws,
    seed,
    keep_draws
from {{ source('raw', 'settings') }}
