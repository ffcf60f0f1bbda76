{{ config(materialized='view') }}

-- The relations that every mechanism reads, by name, so that each one's model need only refer to this.
{% set names = [
    'int_mechanism_places', 'int_quantities', 'stg_risks', 'stg_causes', 'int_cause_ancestry', 'int_pairs',
    'int_outcome_groups', 'int_function_matches', 'int_risk_functions', 'stg_tmrel', 'int_minimum_tmrels',
    'int_ensemble_weights', 'stg_shifts', 'int_burden_cells', 'stg_draw_settings', 'int_variant_rows',
    'int_variant_rules', 'int_variant_risks', 'int_measure_scopes',
] %}

select
    'wiring' as name,
    '{{ source("raw", "wiring") }}' as relation
{% for name in names %}
    union all
    select
        '{{ name }}' as name,
        '{{ ref(name) }}' as relation
{% endfor %}
