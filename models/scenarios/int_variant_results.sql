{{ config(materialized='view') }}
-- What the mechanisms found when they were run again in each variant. See `int_mechanism_results`.
-- Its further kinds are those of `Results.change`, `dropped`, `kept` and `settle`.
{% for part in var('mechanism_parts') %}
    select
        *,
        {{ loop.index }} as stage
    from {{ ref('int_' ~ part ~ '_results') }}
    where variant_id != 0
    {{ 'union all' if not loop.last }}
{% endfor %}
