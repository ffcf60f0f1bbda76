-- What became of every input row, as runs of neighbouring rows with one fate.
{% set keyed = {
    'exposure': 'no burden in its place, year, sex and age, or a more specific row holds',
    'relative_risks': 'no burden or exposure that it applies to, or a more specific row holds',
    'pafs': 'no burden that it applies to, or a more specific row holds',
    'tmrel': 'no curve that it applies to, or a more specific row holds',
    'ensemble_weights': 'no spread that it applies to, or a more specific row holds',
    'mediation': 'no PAF that it applies to, or a more specific row holds',
    'relative_risk_studies': 'not needed',
    'age_pattern_studies': 'other attenuation factors hold',
    'age_attenuation': 'outside the ages of its pair, or other factors hold',
    'standard_population': 'not needed',
} %}
{% set of_parts = {
    'survey_microdata': 'not needed',
    'exposure_observations': 'not needed',
    'covariates': 'not needed by any model of exposure or disease, or for the SDI',
    'crosswalks': 'no observations that it applies to, or a more specific row holds',
    'crosswalk_pairs': 'no observations that it applies to',
    'sd_corrections': 'no modelled exposure that it applies to',
    'shifts': 'no exposure or mediator that it applies to, or a more specific row holds',
} %}
{# A part's own account of its rows: `record_id`, and a `reason` that is null if it was used. #}
{% set part_fates = [
    'int_derived_burden_fates', 'int_disease_fates', 'int_scenario_fates', 'int_projection_fates',
    'int_microenvironment_fates',
] %}
with downloads as (
    {% for table in ['burden', 'population'] %}
        select
            raw.record_id,
            case
                when raw.set_aside is not null then raw.set_aside
                when raw.location not in (select studied.location from {{ ref('stg_place_years') }} as studied)
                    then 'other place'
                when place_years.place_year_id is null then 'other year'
                when not coalesce(places.is_computed, false) then 'the places under it are used'
                when staged.record_id is null then 'duplicate'
                when staged.metric = 'Percent' then 'other metric'
                {% if table == 'burden' %}
                    when counted.record_id is null then 'the Number of the same cell is used'
                    when series.cause_id is null then 'DALYs are derived from YLLs and YLDs'
                {% endif %}
                else 'finer rows are used'
            end as reason
        from {{ source('raw', table) }} as raw
        left join {{ ref('stg_place_years') }} as place_years
            on raw.location = place_years.location and raw.year = place_years.year
        left join {{ ref('int_place_years') }} as places on place_years.place_year_id = places.place_year_id
        left join {{ ref('stg_' ~ table) }} as staged on raw.record_id = staged.record_id
        {% if table == 'burden' %}
            left join {{ ref('int_burden_rows') }} as counted on raw.record_id = counted.record_id
            left join {{ ref('int_burden_series') }} as series
                on
                    counted.place_year_id = series.place_year_id
                    and counted.cause_id = series.cause_id
                    and counted.measure = series.measure
            union all
        {% endif %}
    {% endfor %}
),

reasons as (
    select * from downloads
    union all by name
    select * from {{ source('raw', 'set_aside_rows') }}
    {% for table, unused in keyed.items() %}
        union all by name
        select
            raw.record_id,
            case
                when raw.set_aside is not null then raw.set_aside
                when raw.record_id in (select staged.record_id from {{ ref('stg_' ~ table) }} as staged)
                    then '{{ unused }}'
                else 'duplicate'
            end as reason
        from {{ source('raw', table) }} as raw
    {% endfor %}
    {% for table, unused in of_parts.items() %}
        union all by name
        select
            raw.record_id,
            coalesce(raw.set_aside, fates.reason, '{{ unused }}') as reason
        from {{ source('raw', table) }} as raw
        left join {{ ref('int_observation_fates') }} as fates on raw.record_id = fates.record_id and fates.reason != ''
    {% endfor %}
    {% for table in part_tables() %}
        union all by name
        select
            record_id,
            coalesce(set_aside, '{{ table.config.meta.unused }}') as reason
        from raw.{{ table.name }}
    {% endfor %}
    {% for table in ['locations', 'causes', 'risks', 'names'] %}
        union all by name
        select
            record_id,
            set_aside as reason
        from {{ source('raw', table) }}
    {% endfor %}
),

by_parts as (
    {% for model in part_fates %}
        select
            record_id,
            reason
        from {{ ref(model) }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

-- A row that any part used is used, whatever another says.
verdicts as (
    select
        record_id,
        bool_or(reason is null) as is_used,
        min(reason) as reason
    from by_parts
    group by record_id
),

-- A row of a published table can give many values, which share its record id.
fates as (
    select distinct
        reasons.record_id,
        if(used.record_id is not null or verdicts.is_used, null, coalesce(verdicts.reason, reasons.reason)) as reason
    from reasons
    left join {{ ref('int_used_records') }} as used on reasons.record_id = used.record_id
    left join verdicts on reasons.record_id = verdicts.record_id
),

numbered as (
    select
        *,
        record_id - row_number() over (partition by reason order by record_id) as run
    from fates
)

select
    cast(min(record_id) // {{ rows_per_source() }} as integer) as source_id,
    min(record_id) % {{ rows_per_source() }} as first_row,
    max(record_id) % {{ rows_per_source() }} as last_row,
    if(reason is null, 'used', 'set aside') as fate,
    reason
from numbered
group by reason, run
order by source_id, first_row
