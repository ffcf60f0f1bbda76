{#
    The population of each place, year and band in `wanted`, where it can be had exactly: as a sum of
    disjoint cells that fill the band, or else from a row for that very band (`record_id`).
    A population table comes before the population that Number and Rate imply.
#}
{% macro population_of(wanted) -%}
    select place_year_id, sex, age_start, age_end, population, origin, record_id
    from (
        select
            wanted.place_year_id,
            wanted.sex,
            wanted.age_start,
            wanted.age_end,
            cells.origin,
            {{ exact_sum('cells.val') }} as population,
            cast(null as bigint) as record_id
        from {{ wanted }} as wanted
        inner join {{ ref('int_population_cells') }} as cells
            on wanted.place_year_id = cells.place_year_id and {{ covers('wanted', 'cells') }}
        group by all
        having abs(sum({{ extent('cells') }}) - {{ extent('wanted') }}) < 1e-7
        union all by name
        select place_year_id, sex, age_start, age_end, origin, val as population, record_id
        from {{ ref('int_population_rows') }}
        semi join {{ wanted }} using (place_year_id, sex, age_start, age_end)
    )
    qualify row_number() over (
        partition by place_year_id, sex, age_start, age_end order by origin = 'implied', record_id nulls first
    ) = 1
{%- endmacro %}
