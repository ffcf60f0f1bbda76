-- Deaths from codes and YLDs from prevalence, as rows of `burden`, for the causes that it lacks them for.
-- `record_ids` are the input rows that make one, and messages name the first of them.
with with_deaths as (
    select * from {{ ref('stg_burden') }}
    where measure = 'Deaths'
),

deaths as (
    select
        places.place_year_id,
        coded.* exclude (location, year),
        'Deaths' as measure,
        'Number' as metric,
        'deaths by code' as derived_from
    from {{ ref('stg_deaths_by_cause') }} as coded
    inner join {{ ref('int_place_years') }} as places using (location, year)
    where places.is_computed
),

-- The sequelae of one cause share a quantile, so their bounds add up.
ylds as (
    select
        place_year_id,
        sex,
        age_start,
        age_end,
        cause_id,
        'YLDs' as measure,
        metric,
        {{ exact_sum('parts.val') }} as val,
        if(count(parts.lower) > 0, {{ exact_sum('coalesce(parts.lower, parts.val)') }}, null) as lower,
        if(count(parts.upper) > 0, {{ exact_sum('coalesce(parts.upper, parts.val)') }}, null) as upper,
        derived_from,
        list(record_id) as record_ids
    from {{ ref('int_prevalence_ylds') }} as parts
    group by place_year_id, sex, age_start, age_end, cause_id, metric, derived_from
),

derived as (
    select * from ylds
    union all by name
    select * from deaths
    anti join with_deaths using (place_year_id, cause_id)
)

select
    *,
    list_min(record_ids) as record_id
from derived
