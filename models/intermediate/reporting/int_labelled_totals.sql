{{ config(materialized='view', tags=['marts']) }}
-- Rates and PAFs of totals are derived from their counts. An all-age rate divides by all ages.
select
    totals.scenario_id,
    labels.location,
    labels.iso3,
    labels.year,
    labels.sex,
    labels.age,
    risks.risk,
    causes.cause,
    cast(totals.measure as varchar) as measure,
    labels.to_count * totals.number as number,
    labels.to_count * totals.number_lower as number_lower,
    labels.to_count * totals.number_upper as number_upper,
    labels.to_rate * totals.number as rate_per_100k,
    labels.to_rate * totals.number_lower as rate_per_100k_lower,
    labels.to_rate * totals.number_upper as rate_per_100k_upper,
    if(totals.burden > 0, labels.to_count * totals.number / totals.burden, null) as paf,
    if(totals.burden > 0, labels.to_count * totals.paf_lower, null) as paf_lower,
    if(totals.burden > 0, labels.to_count * totals.paf_upper, null) as paf_upper,
    (totals.lacks_exposure or totals.lacks_ages or totals.lacks_causes or labels.lacks_places) = false as is_complete,
    {{ lacks_label('totals', 'labels') }} as lacks,
    labels.to_count * totals.burden as total_burden,
    labels.population,
    labels.location_level,
    risks.risk_level,
    causes.cause_level,
    labels.age_start,
    labels.age_end,
    labels.is_simulated
from {{ ref('int_attributable_totals') }} as totals
inner join {{ ref('int_mart_labels') }} as labels
    on totals.place_year_id = labels.place_year_id and totals.target_id = labels.target_id
inner join {{ ref('int_risk_levels') }} as risks on totals.risk_id = risks.risk_id
inner join {{ ref('int_cause_levels') }} as causes on totals.cause_id = causes.cause_id
