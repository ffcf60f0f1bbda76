{# A value on a `scale` of log, logit or plain; null where it has no place there. #}
{% macro to_scale(value, scale) -%}
    case
        when {{ scale }} = 'plain' then {{ value }}
        when {{ scale }} = 'log' and {{ value }} > 0 then ln({{ value }})
        when {{ scale }} = 'logit' and {{ value }} > 0 and {{ value }} < 1 then ln({{ value }} / (1 - {{ value }}))
    end
{%- endmacro %}

{% macro from_scale(value, scale) -%}
    case {{ scale }}
        when 'plain' then {{ value }}
        when 'log' then exp({{ value }})
        when 'logit' then 1 / (1 + exp(-({{ value }})))
    end
{%- endmacro %}

{# The delta method: a variance on the scale, times this, is the variance of the value itself. #}
{% macro variance_ratio(value, scale) -%}
    case {{ scale }}
        when 'plain' then 1
        when 'log' then {{ value }} ^ 2
        when 'logit' then ({{ value }} * (1 - {{ value }})) ^ 2
    end
{%- endmacro %}

{# The parts of a definition such as `self-report + urban`, in order. A blank, or `reference`, has none. #}
{% macro definition_parts(definition) -%}
    list_sort(list_filter(
        list_distinct(list_transform(string_split(lower(coalesce({{ definition }}, '')), '+'), lambda part: trim(part))),
        lambda part: part not in ('', 'reference')
    ))
{%- endmacro %}

{# How a definition differs from the reference one: its other parts, as text. Empty for the reference itself. #}
{% macro departure(definition, reference) -%}
    array_to_string(
        list_filter(
            {{ definition_parts(definition) }}, lambda own: not list_contains({{ definition_parts(reference) }}, own)
        ),
        ' + '
    )
{%- endmacro %}
