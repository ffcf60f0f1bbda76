{{ config(materialized='view') }}
-- What the mechanisms found when they were run again in each variant. See `int_mechanism_results`.
-- Two more kinds: 'changed' - an exposure that the variant changed as it was read; 'settled' - see `Results.settle`.
{% for part in var('mechanism_parts') %}
    select
        *,
        {{ loop.index }} as stage
    from {{ ref('int_' ~ part ~ '_results') }}
    where variant_id != 0
    {{ 'union all' if not loop.last }}
{% endfor %}
