-- How the cases of each `part` of a cause divide among sequelae. The part '' is the whole cause.
-- A built-in split gives way to the study's own, or to its one weight for all those cases.
with own as (
    select
        * exclude (sequela, part_of, set_aside),
        coalesce(lower(part_of), '') as part,
        lower(sequela) as sequela
    from {{ source('raw', 'severity_splits') }}
    where set_aside is null
),

weighed as (
    select
        cause,
        sequela as part
    from {{ ref('stg_disability_weights') }}
    where record_id is not null
),

built_in as (
    select
        * exclude (part_of, citation),
        coalesce(part_of, '') as part
    from {{ ref('default_severity_splits') }}
),

splits as (
    select * from own
    union all by name
    select * from built_in
    anti join own using (cause, part)
    anti join weighed using (cause, part)
)

{{ one_row_per('splits', ['cause', 'part', 'sequela'], ['val', 'lower', 'upper']) }}
