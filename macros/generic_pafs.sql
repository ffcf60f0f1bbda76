{# The generic PAF, for a study's own exposure and for its scenarios'. The models that call these explain them. #}

{% macro risk_terms(cells, paf_id, exposures, further_keys=[]) -%}
    with exposed as (
        select
            cells.{{ paf_id }} as paf_id,
            cells.curve_risk_id,
            cells.group_id,
            cells.role,
            exposures.exposure_id,
            exposures.is_mean,
            exposures.level,
            risks.function_id
        from {{ ref(cells) }} as cells
        inner join {{ ref(exposures) }} as exposures
            using ({{ (['place_year_id', 'group_id', 'risk_id'] + further_keys) | join(', ') }})
        left join {{ ref('int_category_functions') }} as risks
            on
                cells.shape_id = risks.shape_id
                and cells.cause_id = risks.cause_id
                and cells.paf_measure = risks.paf_measure
                and exposures.category_key = risks.category_key
        where cells.is_known and cells.role in ('exposure', 'base', 'excess')
    ),

    excess as (
        select * from exposed
        where role = 'excess'
    )

    select
        row_number() over (order by exposed.paf_id, exposed.exposure_id, excess.exposure_id) as term_id,
        exposed.*,
        excess.exposure_id as excess_id,
        if(excess.level is null, null, excess.exposure_id) as excess_level_id
    from exposed
    left join excess on exposed.paf_id = excess.paf_id
    where exposed.role != 'excess' and exposed.function_id is not null
{%- endmacro %}

{% macro paf_of_terms(terms, risk_draws, exposure_draws) -%}
    with terms as (
        select
            paf_id,
            term_id,
            if(is_mean, null, exposure_id) as share_id,
            excess_id
        from {{ ref(terms) }}
    )

    {{ per_draw(
        rows='terms',
        key='paf_id',
        formula='1 - 1 / (1 + sum(share * excess_share * (relative_risk - 1)))',
        inputs={
            'relative_risk': ['term_id', [risk_draws]],
            'share': ['share_id', [exposure_draws]],
            'excess_share': ['excess_id', [exposure_draws]],
        }
    ) }}
{%- endmacro %}
