with records as (
    select
        * exclude (first_row, last_row),
        unnest(generate_series(first_row, last_row)) as row_number
    from {{ source('history', 'record_ranges') }}
)

select
    records.run_id,
    records.source_id,
    sources.input_table,
    sources.path,
    records.row_number,
    cast(records.source_id as bigint) * {{ rows_per_source() }} + records.row_number as record_id,
    records.fate,
    records.reason,
    sources.is_current
from records
inner join {{ ref('sources') }} as sources on records.run_id = sources.run_id and records.source_id = sources.source_id
