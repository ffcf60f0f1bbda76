{#
    One row for each of `keys`, whose `vals` run from the base year to the last, straight between the years that are
    given. They are null unless those span the projection. A lone row with no year holds for all.
#}
{% macro yearly_series(relation, keys) -%}
    {%- set keys = keys | join(', ') -%}
    select
        {{ keys }},
        min(record_id) as record_id,
        list_sort(list(record_id) filter (where is_needed)) as record_ids,
        if(sum(len(stretch)) = min(last_year - base_year + 1), flatten(list(stretch order by year)), null) as vals
    from (
        select
            *,
            coalesce(next_year > base_year, true) and coalesce(previous_year < last_year, true) as is_needed,
            list_transform(
                generate_series(
                    greatest(coalesce(year, base_year), base_year),
                    least(coalesce(next_year - 1, year, last_year), last_year)
                ),
                lambda wanted: val + coalesce((next_val - val) * (wanted - year) / (next_year - year), 0)
            ) as stretch
        from (
            select
                points.*,
                projection.base_year,
                projection.last_year,
                lag(year) over series as previous_year,
                lead(year) over series as next_year,
                lead(val) over series as next_val
            from {{ relation }} as points
            cross join {{ ref('int_projection') }} as projection
            window series as (partition by {{ keys }} order by year nulls last)
            qualify year is not null or count(year) over (partition by {{ keys }}) = 0
        )
    )
    group by {{ keys }}
{%- endmacro %}

{# The rows of `relation` that hold in each projected place: its own, a wider place's, or those for all places. #}
{% macro in_projected_places(relation) -%}
    select
        places.place_year_id,
        ancestry.distance + if(given.location_id is null, 1, 0) as place_rank,
        given.* exclude (location_id, ancestor_id)
    from {{ ref('int_projected_places') }} as places
    inner join {{ ref('int_location_ancestry') }} as ancestry on places.location_id = ancestry.location_id
    inner join (
        select *, coalesce(location_id, {{ root_id('stg_locations', 'location_id') }}) as ancestor_id from {{ relation }}
    ) as given on ancestry.ancestor_id = given.ancestor_id
{%- endmacro %}

{# The rows of `relation` that overlap each group whose mortality is projected, and which wins for each of `keys`. #}
{% macro matched_to_mortality(relation, keys) -%}
    {%- set candidates -%}
        (
            select cells.group_id, given.*
            from {{ relation }} as given
            inner join {{ ref('int_mortality_groups') }} as cells
                on given.place_year_id = cells.place_year_id and {{ overlaps('given', 'cells') }}
        )
    {%- endset -%}
    {{ most_specific(candidates, ['place_year_id', 'group_id'] + keys, ['place_rank']) }}
{%- endmacro %}
