{{ config(materialized='view') }}
-- The draws of the variants' cells that come with their own. Rows that restate a group's exposure keep its draws.
with compared as (
    select
        cells.*,
        {% for name in ['val', 'lower', 'upper'] %}
            coalesce(
                abs(cells.{{ name }} - own.{{ name }}) <= 1e-6 * abs(own.{{ name }}),
                cells.{{ name }} is null and own.{{ name }} is null
            ) {{ 'and' if not loop.last }}
        {% endfor %} as is_same
    from {{ ref('int_variant_cells') }} as cells
    left join {{ ref('int_exposure_cells') }} as own using (place_year_id, group_id, risk_id, category_key)
    where cells.origin in ('own', 'scenario')
),

kept as (
    select
        *,
        bool_and(is_same) over (partition by place_year_id, variant_id, group_id, risk_id) as is_restated
    from compared
)

select
    cells.place_year_id,
    cells.variant_id,
    cells.group_id,
    cells.risk_id,
    cells.category_key,
    if(cells.is_restated, own.draws, null) as draws,
    if(cells.origin = 'own', own.sd_draws, null) as sd_draws,
    own.level_draws
from kept as cells
inner join {{ ref('int_given_exposure_draws') }} as own using (place_year_id, group_id, risk_id, category_key)
where cells.is_restated or cells.has_own_level
union all by name
select
    cells.place_year_id,
    cells.variant_id,
    cells.group_id,
    cells.risk_id,
    cells.category_key,
    derived.draws,
    derived.sd_draws,
    derived.level_draws
from {{ ref('int_variant_cells') }} as cells
inner join {{ ref('int_variant_results') }} as derived using (place_year_id, variant_id, result_id)
where cells.origin = 'mechanism' and derived.draws is not null
