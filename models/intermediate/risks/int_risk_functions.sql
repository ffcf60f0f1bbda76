-- Relative risks as functions: one category's risk, a log-linear risk, or a curve with its points.
-- All the functions of a pair share `draw_name`, and so move together in each draw.
with functions as (
    select
        cast(row_number() over (
            order by risk_id, cause_id, sex, age_start, age_end, measure, category_key, per
        ) as integer) as function_id,
        risk_id,
        cause_id,
        sex,
        age_start,
        age_end,
        measure,
        category_key,
        per,
        case
            when category_key != '' then 'category'
            when per is not null then 'log-linear'
            else 'curve'
        end as form,
        list(level order by level) as levels,
        list(val order by level) as vals,
        list(lower order by level) as lowers,
        list(upper order by level) as uppers,
        list(ln_rr order by level) filter (where is_fitted) as ln_rrs,
        list(loadings order by level) filter (where is_fitted) as loadings,
        if(count(draws) > 0, list(draws order by level), null) as given_draws,
        any_value(attenuation) as attenuation,
        list(record_id order by record_id) as record_ids
    from {{ ref('int_relative_risks') }}
    left join {{ ref('stg_given_draws') }} using (record_id)
    group by risk_id, cause_id, sex, age_start, age_end, measure, category_key, per
)

select
    functions.*,
    {{ age_label('functions') }} as age,
    concat_ws('|', 'relative risk', risks.risk, causes.cause) as draw_name
from functions
inner join {{ ref('stg_risks') }} as risks using (risk_id)
inner join {{ ref('stg_causes') }} as causes using (cause_id)
