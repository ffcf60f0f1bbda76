{# One column per draw: `each_draw('1 - pafs.{draw}')` gives `1 - pafs.draw_0 as draw_0, ...`. #}
{% macro each_draw(expression) -%}
    {%- set draws = var('draws') | int -%}
    {%- for index in range(draws or 1) -%}
        {%- set draw = 'draw_' ~ index -%}
        cast({{ expression | replace('{draw}', draw) }} as {{ 'float' if draws else 'double' }}) as {{ draw }}
        {{- ', ' if not loop.last }}
    {%- endfor -%}
{%- endmacro %}

{# A bound is reported only when the study takes draws. #}
{% macro if_drawn(bound) -%}
    cast({{ bound if var('draws') | int else 'null' }} as double)
{%- endmacro %}

{# Floating-point sums depend on their order. This one does not depend on rows' order or on threads. #}
{% macro ordered_sum(expression) -%}
    sum({{ expression }} order by {{ expression }})
{%- endmacro %}
