-- What this part's mechanisms found, and the cells and days that went into their bins.
with binned as (
    select record_id from {{ ref('int_grid_cells') }}
    union
    select record_id from {{ ref('int_person_days') }}
)

select * from {{ ref('int_grid_results') }}
union all
select * from {{ ref('int_temperature_results') }}
union all by name
select
    'used' as kind,
    0 as variant_id,
    list_sort(list(record_id)) as record_ids
from binned
