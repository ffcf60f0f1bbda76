{#
    Tables and views, each made by one statement. dbt's own make a copy, swap it in and drop a backup, which
    is slow and guards nothing here: a build is a draft until all of it has passed.
#}
{% materialization table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {% set table = cleared(this, 'table') %}
    {% call statement('main', language=model['language'], auto_begin=false) -%}
        {% if model['language'] == 'python' -%}
            {{- create_table_as(false, table, compiled_code, 'python') }}
        {%- else -%}
            create table {{ table }} as (
            {{ compiled_code }}
            )
        {%- endif %}
    {%- endcall %}
    {{ return(finished(table, post_hooks)) }}
{% endmaterialization %}

{% materialization view, adapter='duckdb' %}
    {% set view = cleared(this, 'view') %}
    {% call statement('main', auto_begin=false) -%}
        create view {{ view }} as (
        {{ compiled_code }}
        )
    {%- endcall %}
    {{ return(finished(view, post_hooks)) }}
{% endmaterialization %}

{% macro cleared(relation, type) %}
    {% set existing = load_cached_relation(relation) %}
    {% if existing is not none %}
        {% do run_query('drop ' ~ existing.type ~ ' if exists ' ~ existing) %}
    {% endif %}
    {{ return(relation.incorporate(type=type)) }}
{% endmacro %}

{% macro finished(relation, post_hooks) %}
    {% do run_hooks(post_hooks) %}
    {% do persist_docs(relation, model) %}
    {# Hooks and comments open a transaction. #}
    {% if post_hooks or config.persist_column_docs() %}
        {% do adapter.commit() %}
    {% endif %}
    {{ return({'relations': [relation]}) }}
{% endmacro %}

{# dbt's own first asks for the relation's columns, to pass over descriptions of columns that it lacks. #}
{% macro duckdb__persist_docs(relation, model, for_relation, for_columns) %}
    {% if config.persist_column_docs() %}
        {% call statement('descriptions') %}
            {{ alter_relation_comment(relation, model.description) }}
            {% for name, column in model.columns.items() %}
                comment on column {{ relation }}.{{ adapter.quote(name) }}
                is {{ duckdb_escape_comment(column.description) }};
            {% endfor %}
        {% endcall %}
    {% endif %}
{% endmacro %}
