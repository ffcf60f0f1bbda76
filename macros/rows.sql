{# One row for each key. Where its duplicates disagree, `rival_record_id` names one that differs. #}
{% macro one_row_per(relation, keys, values) -%}
    select
        *,
        case when
            {% for value in values -%}
                ({{ value }} is null) != (last_value({{ value }}) over copies is null)
                or abs({{ value }} - last_value({{ value }}) over copies) > 1e-6 * abs({{ value }})
                {{ 'or' if not loop.last }}
            {% endfor -%}
            then last_value(record_id) over copies
        end as rival_record_id
    from {{ relation }}
    window copies as (
        partition by {{ keys | join(', ') }}
        order by {{ values | join(', ') }}, record_id
        rows between unbounded preceding and unbounded following
    )
    qualify row_number() over copies = 1
{%- endmacro %}

{#
    The most specific row wins. `relation` pairs each cell (`keys`, with `group_id`) with the input rows
    that overlap it. The winner covers the cell and is at least as specific as every other such row: in
    sex, in age, and in each of `ranks` (lower is more specific). `fault` is 'ambiguous' where no one row
    is, and 'finer' for a row that tells apart people whom the cell lumps together.
#}
{% macro most_specific(relation, keys, ranks=[]) -%}
    {%- set ranks = ["sex = 'Both'", '-age_start', 'age_end'] + ranks -%}
    select
        * exclude (covers_cell, covers_ages, has_same_ages, is_most_specific),
        is_most_specific and count(*) filter (where is_most_specific) over cell = 1 as wins,
        case
            when covers_cell then if(count(*) filter (where is_most_specific) over cell = 1, null, 'ambiguous')
            when not bool_or(covers_cell) over cell then 'finer'
            when not covers_ages and not bool_or(covers_cell and has_same_ages) over cell then 'finer'
        end as fault
    from (
        select
            *,
            covers_cell
            {%- for rank in ranks %}
                and ({{ rank }}) = min({{ rank }}) filter (where covers_cell) over cell
            {%- endfor %} as is_most_specific
        from (
            select
                candidates.*,
                {{ covers('candidates', 'groups') }} as covers_cell,
                {{ covers_ages('candidates', 'groups') }} as covers_ages,
                {{ covers_ages('groups', 'candidates') }} as has_same_ages
            from {{ relation }} as candidates
            inner join {{ ref('int_groups') }} as groups on candidates.group_id = groups.group_id
        )
        window cell as (partition by {{ keys | join(', ') }})
    )
    window cell as (partition by {{ keys | join(', ') }})
{%- endmacro %}

{# A record id is its file's number, followed by nine digits for its row. #}
{% macro rows_per_source() %}1000000000{% endmacro %}

{# The cells of burden of the causes in `causes`, as their PAFs tell them apart. #}
{% macro paf_cells(causes) -%}
    select place_year_id, group_id, cause_id, outcomes.paf_measure, max(cells.val) > 0 as has_burden
    from {{ ref('int_burden_cells') }} as cells
    semi join {{ causes }} using (cause_id)
    inner join {{ ref('int_outcome_groups') }} as outcomes using (group_id, cause_id, measure)
    group by place_year_id, group_id, cause_id, outcomes.paf_measure
{%- endmacro %}
