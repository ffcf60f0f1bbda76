-- The risks that the study has exposure for: in rows of their own, or through a mechanism that it calls for.
-- `category_keys` are those of its own rows, with an empty one for a mean or a level. A derived risk has null.
with own_rows as (
    {% for table in ['exposure', 'exposure_observations', 'survey_microdata'] %}
        select distinct
            risk,
            category,
            {{ 'null' if table == 'survey_microdata' else 'level' }} as level
        from {{ source('raw', table) }}
        {{ 'union' if not loop.last }}
    {% endfor %}
),

own as (
    select
        risk,
        list_distinct(flatten(list([lower(coalesce(category, '')), if(level is null, null, '')]))) as category_keys
    from own_rows
    group by risk
),

named as (
    select risk from own
    union
    select risk from {{ source('raw', 'wiring') }}
    union
    select risk from {{ source('raw', 'exposed') }}
    where input_table != 'pafs'
)

select
    risks.risk_id,
    risks.risk,
    own.category_keys
from named
inner join {{ ref('stg_risks') }} as risks using (risk)
left join own using (risk)
