{# What a study's own exposure and its scenarios' have in common. `further_keys` tell the scenarios apart. #}

{# An input table with the columns of `exposure`, with one row per risk, place, year, band and category. #}
{% macro exposure_rows(table, further_keys=[]) -%}
    with needed as (
        select
            given.record_id,
            {%- for key in further_keys %} given.{{ key }},{% endfor %}
            risks.risk_id,
            locations.location_id,
            given.year,
            {{ band_or_all('given') }},
            given.category,
            lower(coalesce(given.category, '')) as category_key,
            given.level,
            given.sd,
            given.val,
            given.lower,
            given.upper
        from {{ source('raw', table) }} as given
        inner join {{ ref('stg_risks') }} as risks on given.risk = risks.risk
        left join {{ ref('stg_locations') }} as locations on given.location = locations.location
        where given.set_aside is null
    )

    {{ one_row_per(
        'needed',
        further_keys + ['risk_id', 'location_id', 'year', 'sex', 'age_start', 'age_end', 'category_key'],
        ['val', 'lower', 'upper', 'level', 'sd']
    ) }}
{%- endmacro %}

{# Aggregates over one group's rows for a risk. A mean lists everyone. #}
{% macro listed_categories() -%}
    list_sort(list(category_key)) as category_keys,
    list_sort(list(category_key) filter (where level is not null)) as keys_with_level,
    coalesce({{ exact_sum("if(category_key = '', null, val)") }}, 1) as listed_share,
    listed_share >= 0.995 as lists_everyone
{%- endmacro %}

{# Equal for groups whose categories are alike, so that relative risks are matched to them once. #}
{% macro shape_id(group) -%}
    md5_number_lower(cast((
        {%- for column in [
            'risk_id', 'group_id', 'category_keys', 'keys_with_level', 'absent_keys', 'lacks_band', 'lists_everyone'
        ] %}
            {{ group }}.{{ column }}{{ ',' if not loop.last }}
        {%- endfor %}
    ) as varchar))
{%- endmacro %}

{# An excess over a base exposure gets one more category, at level 0, for the people who have none. #}
{% macro unexposed(cells, further_keys=[]) -%}
    select distinct
        cells.place_year_id,
        {%- for key in further_keys %} cells.{{ key }},{% endfor %}
        cells.group_id,
        cells.risk_id,
        cells.shape_id,
        ' none' as category_key,
        0 as level,
        greatest(1 - cells.listed_share, 0) as val
    from {{ cells }} as cells
    inner join {{ ref('stg_shared_curves') }} as shared on cells.risk_id = shared.risk_id
    where shared.role = 'excess'
{%- endmacro %}

{# It names no scenario, so that a scenario's exposure takes the random numbers of the one that it replaces. #}
{% macro exposure_draw_name(risk, location, category_key) -%}
    concat_ws('|', 'exposure', {{ risk }}, {{ location }}, {{ category_key }})
{%- endmacro %}
