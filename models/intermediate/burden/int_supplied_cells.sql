{{ config(materialized='view') }}
-- Each cause's burden in disjoint cells of sex and age. A parent cause still holds its children.
-- A remainder keeps its wide row's relative interval. Under 0.1% of that row, it is rounding.
with terms as (
    select * from {{ ref('int_burden_terms') }}
),

remainders as (
    select
        place_year_id,
        cause_id,
        measure,
        sex,
        age_start,
        age_end,
        {{ exact_sum('sign * val') }} as remainder
    from terms
    where is_remainder
    group by place_year_id, cause_id, measure, sex, age_start, age_end
)

select * exclude (sign, is_remainder) from terms
where not is_remainder
union all by name
select
    terms.* exclude (sign, is_remainder, val, lower, upper),
    remainders.remainder as val,
    terms.lower * remainders.remainder / terms.val as lower,
    terms.upper * remainders.remainder / terms.val as upper
from terms
inner join remainders using (place_year_id, cause_id, measure, sex, age_start, age_end)
where terms.is_remainder and terms.sign = 1 and remainders.remainder > 0.001 * terms.val
