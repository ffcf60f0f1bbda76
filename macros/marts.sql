{# Every row of a mart says if it rests on simulated data, so that no extract of it can hide that. #}
{% macro is_simulated() -%}
    (select settings.is_simulated from {{ ref('stg_settings') }} as settings) as is_simulated
{%- endmacro %}

{# A bound is reported only when the study takes draws. #}
{% macro if_drawn(bound) -%}
    cast(if((select settings.draws > 0 from {{ ref('stg_draw_settings') }} as settings), {{ bound }}, null) as double)
{%- endmacro %}

{# The `lacks` column of a mart. #}
{% macro lacks_label(total, place) -%}
    nullif(concat_ws(
        ', ',
        if({{ total }}.lacks_exposure, 'exposure', null),
        if({{ total }}.lacks_ages, 'ages', null),
        if({{ total }}.lacks_causes, 'causes', null),
        if({{ place }}.lacks_places, 'places', null)
    ), '')
{%- endmacro %}
