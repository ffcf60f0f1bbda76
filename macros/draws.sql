{#
    A formula, taken draw by draw. It ends a model, and gives one row of `draws` for each `key`.

    `rows` is the CTE that says what goes into each result. `inputs` names the uncertain values: for each,
    the column of `rows` that holds its id, and the models that hold its draws (`id`, `draws`). A null id
    stands for 1. The formula may also use `columns` of `rows`, + - * /, greatest(), and sum() or product()
    over the rows of a key.

    The SQL below is the definition, and dbt runs it as it is. `burdenhouse build` runs the model's SQL
    down to the marker, and evaluates the same formula on arrays (partitions/formulas.py), which is
    many times as fast.
#}
{% macro per_draw(rows, key, formula, inputs, columns=[]) %}
    -- per_draw {{ tojson({'rows': rows, 'key': key, 'formula': formula, 'inputs': inputs, 'columns': columns}) }}
    select id, list(value order by draw) as draws
    from (
        select id, draw, cast({{ formula }} as {{ 'float' if var('draws') | int else 'double' }}) as value
        from (
            select
                {{ rows }}.{{ key }} as id,
                {%- for column in columns %} {{ rows }}.{{ column }},{% endfor %}
                {%- for name, (id_column, models) in inputs.items() %}
                    if({{ rows }}.{{ id_column }} is null, 1, {{ name }}_draws.draws[draws.draw]) as {{ name }},
                {%- endfor %}
                draws.draw
            from {{ rows }}
            {%- for name, (id_column, models) in inputs.items() %}
                left join (
                    {%- for model in models %}
                        select id, cast(draws as double[]) as draws from {{ ref(model) }} {{ 'union all' if not loop.last }}
                    {%- endfor %}
                ) as {{ name }}_draws on {{ rows }}.{{ id_column }} = {{ name }}_draws.id
            {%- endfor %}
            cross join generate_series(1, {{ var('draws') | int or 1 }}) as draws (draw)
        )
        {{ 'group by id, draw' if 'sum(' in formula or 'product(' in formula }}
    )
    group by id
{%- endmacro %}

{# Names a row's own draws, whatever its place in its file. It is negative, and so no mechanism's id. #}
{% macro given_draws_id(draws) -%}
    if({{ draws }} is null, null, -1 - cast(hash({{ draws }}) >> 2 as bigint))
{%- endmacro %}

{#
    Floating-point sums depend on their order. This one, in fixed point, does not depend on rows' order or on
    threads. DuckDB can also spill it to disk, which it cannot do with a sum that has `order by`.
#}
{% macro exact_sum(expression) -%}
    cast(sum(cast({{ expression }} as decimal(38, 18))) as double)
{%- endmacro %}

{# The standard normal's 97.5% point. #}
{% macro z_95() %}1.959963984540054{% endmacro %}
