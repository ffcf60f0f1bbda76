-- A series is one quantity over sexes and ages: a cause's measure, or a population, in a place and year.
-- Series with the same bands and limits share a `pattern_id`, so their cells are chosen only once.
with burden as (
    select
        place_year_id,
        cause_id,
        measure,
        any_value(derived_from) as derived_from,
        list_sort(list(band_id)) as band_ids
    from {{ ref('int_burden_rows') }}
    group by place_year_id, cause_id, measure
),

population as (
    select
        place_year_id,
        origin,
        list_sort(list(band_id)) as band_ids
    from {{ ref('int_population_rows') }}
    group by place_year_id, origin
),

series as (
    select
        burden.*,
        coalesce(limits.sex, 'Both') as possible_sex,
        coalesce(limits.age_start, 0) as possible_start,
        coalesce(limits.age_end, 0) as possible_end
    from burden
    left join {{ ref('int_cause_limits') }} as limits using (cause_id, measure)
    union all by name
    select
        *,
        'Both' as possible_sex,
        0 as possible_start,
        125 as possible_end
    from population
)

select
    *,
    dense_rank() over (order by band_ids, possible_sex, possible_start, possible_end) as pattern_id
from series
