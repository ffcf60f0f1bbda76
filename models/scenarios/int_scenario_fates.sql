-- The scenarios' rows that were used.
select
    record_id,
    cast(null as varchar) as reason
from {{ ref('int_variant_cells') }}
where origin = 'scenario' and record_id is not null
union
select
    unnest(record_ids) as record_id,
    null as reason
from {{ ref('int_variant_results') }}
where kind = 'changed'
