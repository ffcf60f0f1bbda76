-- The places and years that have burden, supplied or to be derived, with its causes and measures.
with series as (
    select
        location,
        year,
        cause,
        measure
    from {{ source('raw', 'burden') }}
    where set_aside is null
    union
    select * from {{ ref('stg_derived_series') }}
)

select
    location,
    year,
    list(concat(cause, '|', measure)) as names
from series
group by location, year
