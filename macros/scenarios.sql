{# The share of people who have a scenario in a year. It rises in equal steps, to all in the last year. #}
{% macro phased_in(scenario, year) -%}
    cast(if(
        {{ scenario }}.phase_start is null,
        1,
        least(greatest(({{ year }} - {{ scenario }}.phase_start + 1) / ({{ scenario }}.phase_end - {{ scenario }}.phase_start + 1), 0), 1)
    ) as double)
{%- endmacro %}

{#
    In the partitioned totals, a risk in a scenario is one more risk, whose id is the scenario's times this plus its own.
    So avoidable burden is summed, and given its intervals, just as attributable burden is.
#}
{% macro risks_per_scenario() %}100000{% endmacro %}

{# `risk_id` as the partitioned totals hold it, taken apart. Scenario 0 is the attributable burden. #}
{% macro split_risk_id(risk_id) -%}
    {{ risk_id }} // {{ risks_per_scenario() }} as scenario_id,
    {{ risk_id }} % {{ risks_per_scenario() }} as risk_id
{%- endmacro %}

{# Where each kind of id starts, among rows of draws that one formula reads together. #}
{% macro paf_ids(kind) %}{{ {'variant': 10 ** 12, 'mechanism': 2 * 10 ** 12, 'impact': 3 * 10 ** 12}[kind] }}{% endmacro %}

{# The models that hold the draws of PAFs that risks have in their own right, and of those that variants find again. #}
{% macro own_paf_models() %}
    {{ return(['int_exposure_paf_draws', 'int_shared_paf_draws', 'int_supplied_paf_draws']) }}
{% endmacro %}

{% macro variant_paf_models() %}
    {{ return(['int_variant_generic_draws', 'int_variant_mechanism_draws']) }}
{% endmacro %}
