-- Rates and PAFs of totals are derived from their counts. An all-age rate divides by all ages.
with age_gaps as (
    select * exclude (risk_id) from {{ ref('int_total_gaps') }}
    where gap = 'ages'
),

cause_gaps as (
    select * exclude (risk_id, target_id) from {{ ref('int_total_gaps') }}
    where gap = 'causes'
),

pair_gaps as (
    select * exclude (target_id) from {{ ref('int_total_gaps') }}
    where gap = 'pair'
),

labels as (
    select
        places.*,
        targets.target_id,
        targets.sex,
        targets.age,
        targets.age_start,
        targets.age_end,
        targets.is_standardised,
        -- A standardised total is weighted to be a rate already.
        if(targets.is_standardised, 1, 1e5 / nullif(population.population, 0)) as to_rate,
        if(targets.is_standardised, null, 1) as if_count,
        if_count * population.population as population
    from {{ ref('int_place_years') }} as places
    cross join {{ ref('int_targets') }} as targets
    left join {{ ref('int_reported_population') }} as population using (place_year_id, sex, age_start, age_end)
),

estimates as (
    select
        estimates.*,
        nullif(concat_ws(
            ', ',
            if(estimates.lacks_exposure, 'exposure', null),
            if(age_gaps.gap is not null, 'ages', null),
            if(coalesce(cause_gaps.gap, pair_gaps.gap) is not null, 'causes', null),
            if(labels.lacks_places, 'places', null)
        ), '') as lacks,
        labels.* exclude (place_year_id, target_id)
    from {{ ref('int_estimates') }} as estimates
    inner join labels using (place_year_id, target_id)
    left join age_gaps using (place_year_id, cause_id, measure, target_id)
    left join cause_gaps using (place_year_id, cause_id, measure)
    left join pair_gaps using (place_year_id, cause_id, measure, risk_id)
)

select
    estimates.location,
    estimates.iso3,
    estimates.year,
    estimates.sex,
    estimates.age,
    risks.risk,
    causes.cause,
    estimates.measure,
    estimates.if_count * estimates.number as number,
    estimates.if_count * cast(estimates.number_lower as double) as number_lower,
    estimates.if_count * cast(estimates.number_upper as double) as number_upper,
    estimates.to_rate * estimates.number as rate_per_100k,
    estimates.to_rate * estimates.number_lower as rate_per_100k_lower,
    estimates.to_rate * estimates.number_upper as rate_per_100k_upper,
    estimates.if_count * estimates.number / nullif(estimates.burden, 0) as paf,
    if(paf is null, null, cast(estimates.paf_lower as double)) as paf_lower,
    if(paf is null, null, cast(estimates.paf_upper as double)) as paf_upper,
    estimates.lacks is null as is_complete,
    estimates.lacks,
    estimates.if_count * estimates.burden as total_burden,
    estimates.population,
    estimates.location_level,
    risks.risk_level,
    causes.cause_level,
    estimates.if_count * estimates.age_start as age_start,
    estimates.if_count * estimates.age_end as age_end
from estimates
inner join {{ ref('int_risk_levels') }} as risks on estimates.risk_id = risks.risk_id
inner join {{ ref('int_cause_levels') }} as causes on estimates.cause_id = causes.cause_id
