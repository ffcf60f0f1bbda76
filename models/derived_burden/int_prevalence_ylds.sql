-- YLDs = point prevalence x the sum over sequelae of share x disability weight. The bounds are those of
-- prevalence alone: the weights' uncertainty is added to the draws, so that all places share it.
-- Supplied YLDs come before supplied prevalence, and that before modelled prevalence.
with places as (
    select * from {{ ref('int_place_years') }}
    where is_computed
),

supplied as (
    select
        places.place_year_id,
        prevalence.*,
        'prevalence' as derived_from
    from {{ ref('stg_prevalence') }} as prevalence
    inner join places using (location, year)
    where prevalence.metric != 'Percent'
),

modelled as (
    select
        places.place_year_id,
        prevalence.* replace (1e5 * val as val, 1e5 * lower as lower, 1e5 * upper as upper),
        '' as part,
        'Rate' as metric,
        'modelled prevalence' as derived_from
    from {{ ref('int_modelled_prevalence') }} as prevalence
    inner join places using (location_id, year)
    -- Zeros at ages that cannot have the cause need no cells, which would have to fit inside a parent cause's.
    anti join {{ ref('int_cause_limits') }} as limits
        on
            prevalence.cause_id = limits.cause_id and limits.measure = 'YLDs'
            and prevalence.val = 0
            and (prevalence.age_end <= limits.age_start or prevalence.age_start >= limits.age_end)
),

prevalence as (
    select * from supplied
    union all by name
    select * from modelled
    anti join supplied using (place_year_id, cause_id)
),

weights as (
    select
        cause_id,
        part,
        {{ exact_sum('share * weight') }} as weight
    from {{ ref('stg_sequelae') }}
    group by cause_id, part
),

with_ylds as (
    select * from {{ ref('stg_burden') }}
    where measure = 'YLDs'
)

select
    prevalence.place_year_id,
    prevalence.cause_id,
    prevalence.part,
    prevalence.sex,
    prevalence.age_start,
    prevalence.age_end,
    prevalence.metric,
    prevalence.val * weights.weight as val,
    prevalence.lower * weights.weight as lower,
    prevalence.upper * weights.weight as upper,
    prevalence.derived_from,
    prevalence.record_id
from prevalence
inner join weights using (cause_id, part)
anti join with_ylds using (place_year_id, cause_id)
