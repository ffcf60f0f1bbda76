-- The age bands that are reported: the finest that all the burden with a risk can be summed into.
with attributed as (
    select groups.*
    from {{ ref('int_groups') }} as groups
    where
        groups.age != 'All ages'
        and groups.group_id in (select pairs.group_id from {{ ref('int_pair_groups') }} as pairs)
)

{{ merged_ages('attributed') }}
