{{ config(materialized='view', tags=['marts']) }}
-- The cells' effects, summed over ages and places, and then up the causes, to both sexes and to DALYs.
-- A parent risk's effects are those of its own PAF, but its scaled exposure effect is the sum of its individual risks'.
{% set amounts = [
    'number_0', 'number_1', 'population_growth', 'population_ageing', 'exposure', 'risk_deleted_rate', 'unexplained',
] %}
{% set flags = ['lacks_exposure', 'lacks_ages', 'lacks_population', 'lacks_cells', 'lacks_method'] %}
{% set pair = 'location, iso3, location_level, from_year, to_year, from_id, to_id, is_checked, lacks_places' %}
with all_ages as (
    select
        {{ pair }},
        sex,
        cause_id,
        measure,
        in_dalys,
        risk_id,
        is_individual,
        {% for name in amounts %}
            sum({{ name }}) as {{ name }},
        {% endfor %}
        {% for name in flags %}
            bool_or({{ name }}) as {{ name }},
        {% endfor %}
        sum(scaled_exposure) as scaled_exposure,
        bool_or(is_inside_another) as is_inside_another
    from {{ ref('int_cell_effects') }}
    group by {{ pair }}, sex, cause_id, measure, in_dalys, risk_id, is_individual
),

measures as (
    select measures.* from (
        values
        ('Deaths', 'Deaths'), ('YLLs', 'YLLs'), ('YLDs', 'YLDs'), ('DALYs', 'DALYs'),
        ('YLLs', 'DALYs'), ('YLDs', 'DALYs')
    ) as measures (part, measure)
),

totals as (
    select
        {{ pair }},
        targets.target_id,
        targets.sex,
        parents.ancestor_id as risk_id,
        causes.ancestor_id as cause_id,
        measures.measure,
        {% for name in amounts %}
            sum(if(parents.distance = 0, cells.{{ name }}, null)) as {{ name }},
        {% endfor %}
        {% for name in flags %}
            bool_or(parents.distance = 0 and cells.{{ name }}) as {{ name }},
        {% endfor %}
        if(
            bool_or(parents.distance = 0 and cells.is_inside_another),
            null,
            sum(if(cells.is_individual, cells.scaled_exposure, 0))
        ) as scaled_exposure
    from all_ages as cells
    inner join {{ ref('int_risk_ancestry') }} as parents
        on cells.risk_id = parents.risk_id and (parents.distance = 0 or cells.is_individual)
    inner join {{ ref('int_cause_ancestry') }} as causes on cells.cause_id = causes.cause_id
    inner join measures on cells.measure = measures.part and (cells.in_dalys or measures.part = measures.measure)
    inner join {{ ref('int_targets') }} as targets on targets.age = 'All ages' and targets.sex in (cells.sex, 'Both')
    group by {{ pair }}, targets.target_id, targets.sex, parents.ancestor_id, causes.ancestor_id, measures.measure
),

gaps as (
    select
        gaps.place_year_id,
        gaps.cause_id,
        gaps.measure,
        list(gaps.target_id) filter (where gaps.gap = 'ages') as target_ids,
        list(gaps.risk_id) filter (where gaps.gap = 'pair') as risk_ids,
        bool_or(gaps.gap = 'causes') as lacks_causes
    from {{ ref('int_total_gaps') }} as gaps
    left join {{ ref('int_targets') }} as targets using (target_id)
    where coalesce(targets.age = 'All ages', true)
    group by gaps.place_year_id, gaps.cause_id, gaps.measure
)

select
    totals.location,
    totals.iso3,
    totals.from_year,
    totals.to_year,
    totals.sex,
    risks.risk,
    causes.cause,
    totals.measure,
    totals.number_0 as from_number,
    totals.number_1 as to_number,
    totals.number_1 - totals.number_0 as change,
    {% for name in amounts[2:] + ['scaled_exposure'] %}
        if(change is null, null, totals.{{ name }}) as {{ name }},
    {% endfor %}
    nullif(concat_ws(
        ', ',
        if(totals.lacks_exposure, 'exposure', null),
        if(
            totals.lacks_ages or totals.target_id in list_concat(earlier.target_ids, later.target_ids), 'ages', null
        ),
        if(
            earlier.lacks_causes or later.lacks_causes
            or totals.risk_id in list_concat(earlier.risk_ids, later.risk_ids),
            'causes',
            null
        ),
        if(totals.lacks_places, 'places', null),
        if(totals.lacks_population, 'population', null),
        if(totals.lacks_cells, 'cells', null),
        if(totals.lacks_method, 'method', null)
    ), '') as lacks,
    lacks is null as is_complete,
    totals.location_level,
    risks.risk_level,
    causes.cause_level,
    {{ is_simulated() }},
    totals.is_checked
from totals
inner join {{ ref('int_risk_levels') }} as risks on totals.risk_id = risks.risk_id
inner join {{ ref('int_cause_levels') }} as causes on totals.cause_id = causes.cause_id
left join gaps as earlier
    on
        totals.from_id = earlier.place_year_id
        and totals.cause_id = earlier.cause_id
        and totals.measure = earlier.measure
left join gaps as later
    on
        totals.to_id = later.place_year_id
        and totals.cause_id = later.cause_id
        and totals.measure = later.measure
