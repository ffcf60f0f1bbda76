{# The input tables that the parts declare in their `inputs.yml`. #}
{% macro part_tables() %}
    {{ return(graph.sources.values() | selectattr('config.meta.unused') | list if execute else []) }}
{% endmacro %}
