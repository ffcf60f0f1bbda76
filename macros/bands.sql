{# A band is a `sex` with ages from `age_start` up to `age_end`. An open band ends at 125. #}

{% macro covers(outer, inner) -%}
    ({{ outer }}.sex in ({{ inner }}.sex, 'Both') and {{ covers_ages(outer, inner) }})
{%- endmacro %}

{% macro covers_ages(outer, inner) -%}
    ({{ outer }}.age_start <= {{ inner }}.age_start and {{ inner }}.age_end <= {{ outer }}.age_end)
{%- endmacro %}

{% macro overlaps(one, other) -%}
    (
        ({{ one }}.sex = {{ other }}.sex or {{ one }}.sex = 'Both' or {{ other }}.sex = 'Both')
        and {{ one }}.age_start < {{ other }}.age_end
        and {{ other }}.age_start < {{ one }}.age_end
    )
{%- endmacro %}

{# Years of age times sexes. Disjoint bands fill a wider one when their extents add up to its own. #}
{% macro extent(band) -%}
    ({{ band }}.age_end - {{ band }}.age_start) * if({{ band }}.sex = 'Both', 2, 1)
{%- endmacro %}

{# The band of an input row in which a blank means all. #}
{% macro band_or_all(row) -%}
    coalesce({{ row }}.sex, 'Both') as sex,
    coalesce({{ row }}.age_start, 0) as age_start,
    coalesce({{ row }}.age_end, 125) as age_end
{%- endmacro %}

{% macro age_label(band) -%}
    {%- set start, end = band ~ '.age_start', band ~ '.age_end' -%}
    case
        when {{ start }} = 0 and {{ end }} = 125 then 'All ages'
        when {{ start }} = 0 and {{ end }} = 1 then '<1'
        when {{ start }} % 1 = 0 and {{ end }} = 125 then format('{:.0f}+', {{ start }})
        when {{ start }} % 1 = 0 and {{ end }} = {{ start }} + 1 then format('{:.0f}', {{ start }})
        when {{ start }} % 1 = 0 and {{ end }} % 1 = 0 then format('{:.0f}-{:.0f}', {{ start }}, {{ end }} - 1)
        when {{ end }} = 125 then format('{:.0f}+ days', {{ start }} * 365)
        when {{ end }} < 0.08 or ({{ start }} < 0.08 and {{ start }} > 0 and {{ end }} = 1) or round({{ start }} * 365) = 7
            then format('{:.0f}-{:.0f} days', {{ start }} * 365, {{ end }} * 365 - 1)
        else format('{:.0f}-{:.0f} months', {{ start }} * 12, {{ end }} * 12 - 1)
    end
{%- endmacro %}

{# The finest disjoint age bands that each hold whole bands of `relation`: overlapping ones are merged. #}
{% macro merged_ages(relation) -%}
    select min(age_start) as age_start, max(age_end) as age_end
    from (
        select
            age_start,
            age_end,
            count(*) filter (where starts_band) over (order by age_start, age_end) as band_number
        from (
            select
                age_start,
                age_end,
                age_start >= coalesce(max(age_end) over (
                    order by age_start, age_end rows between unbounded preceding and 1 preceding
                ), 0) as starts_band
            from (select distinct age_start, age_end from {{ relation }})
        )
    )
    group by band_number
{%- endmacro %}

{# One death rate cannot stand for a wider band than this. #}
{% macro too_wide_for_a_life_table(band) -%}
    if({{ band }}.age_end = 125, {{ band }}.age_start < 70, {{ band }}.age_end - {{ band }}.age_start > 10)
{%- endmacro %}
