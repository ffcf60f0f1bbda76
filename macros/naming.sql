{# Schemas are `staging` and `marts`, without dbt's usual prefix. #}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {{ custom_schema_name or target.schema }}
{%- endmacro %}

{# Without the database's name in them, views still work when the file is copied or renamed. #}
{% macro ref() %}
    {% set relation = builtins.ref(*varargs, **kwargs) %}
    {{ return(relation if relation is string else relation.include(database=false)) }}
{% endmacro %}

{% macro source(source_name, table_name) %}
    {% set relation = builtins.source(source_name, table_name) %}
    {{ return(relation if relation is string else relation.include(database=false)) }}
{% endmacro %}
