{{ config(materialized='view') }}

-- All that the mechanisms found. A row holds for each of its groups and causes. By `kind`, it is
--   'exposure', 'paf' or 'sev' - an estimate, with its draws; 'missing' - a pair that applies, but lacks an input;
--   'note' or 'fault' - a warning or an error; 'used' - the input rows that a mechanism read.
-- A later `stage` replaces the PAFs of an earlier one.
{% for part in var('mechanism_parts') %}
    select
        * exclude (variant_id),
        {{ loop.index }} as stage
    from {{ ref('int_' ~ part ~ '_results') }}
    where variant_id = 0
    {{ 'union all' if not loop.last }}
{% endfor %}
