-- The study's disability weights, and the built-in ones of other sequelae. The sequela '' is the whole cause.
with own as (
    select
        * exclude (sequela, set_aside),
        coalesce(lower(sequela), '') as sequela
    from {{ source('raw', 'disability_weights') }}
    where set_aside is null
),

weights as (
    select * from own
    union all by name
    select * exclude (citation) from {{ ref('default_disability_weights') }}
    anti join own using (cause, sequela)
)

{{ one_row_per('weights', ['cause', 'sequela'], ['val', 'lower', 'upper']) }}
