-- The study's settings: one row.
select * from {{ source('raw', 'settings') }}
