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

{# The same, for every computed place and year and each band in `bands`. #}
{% macro population_of_computed_places(bands) -%}
    with wanted as (
        select places.place_year_id, bands.sex, bands.age_start, bands.age_end
        from {{ ref('int_place_years') }} as places
        cross join {{ bands }} as bands
        where places.is_computed
    )

    {{ population_of('wanted') }}
{%- endmacro %}

{# Each place's rows of `population` in the years that `spans` run over, and in its nearest year on either side. #}
{% macro in_nearest_years(population, spans) -%}
    select people.*
    from {{ population }} as people
    cross join (select min(first_year) as first_year, max(last_year) as last_year from {{ spans }}) as span
    window place as (partition by people.location_id)
    qualify
        people.year >= coalesce(max(people.year) filter (where people.year <= span.first_year) over place, 0)
        and people.year <= coalesce(min(people.year) filter (where people.year >= span.last_year) over place, 9999)
{%- endmacro %}
