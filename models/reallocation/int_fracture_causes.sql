-- The external causes that fracture PAFs go to: those that GBD lists, and any that the study has shares for.
select causes.cause_id
from {{ source('raw', 'wiring') }} as wiring
inner join {{ ref('stg_causes') }} as causes using (cause)
where wiring.mechanism = 'fractures' and wiring.slot = 'injury'
union
select cause_id from {{ ref('stg_fracture_shares') }}
