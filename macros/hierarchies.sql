{# Each member of a hierarchy with itself, at distance 0, and with each of its ancestors. #}
{% macro ancestry(relation, id) -%}
    with recursive ancestry as (
        select {{ id }}, {{ id }} as ancestor_id, 0 as distance
        from {{ relation }}
        union all
        select ancestry.{{ id }}, members.parent_id, ancestry.distance + 1
        from ancestry
        inner join {{ relation }} as members on ancestry.ancestor_id = members.{{ id }}
        where members.parent_id is not null
    )

    select * from ancestry
{%- endmacro %}

{# A study's own members of a hierarchy. Their ids follow the built-in ones, in order of name. #}
{% macro own_members(kind) -%}
    select
        cast(10000 + row_number() over (order by own.{{ kind }}) as integer) as {{ kind }}_id,
        own.*
    from {{ source('raw', kind ~ 's') }} as own
    anti join {{ ref(kind ~ 's') }} as built_in on own.{{ kind }} = built_in.{{ kind }}
    where own.set_aside is null
{%- endmacro %}

{% macro place_year_id(location_id, year) -%}
    cast({{ location_id }} as bigint) * 10000 + {{ year }}
{%- endmacro %}

{# Indicators have no parent either, but come last. #}
{% macro root_id(relation, id) -%}
    (select min(roots.{{ id }}) from {{ ref(relation) }} as roots where roots.parent_id is null)
{%- endmacro %}
