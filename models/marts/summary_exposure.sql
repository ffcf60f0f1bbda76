{{ config(materialized='view') }}
with highest as (
    select
        risk_id,
        max(level) as level
    from {{ ref('int_highest_levels') }}
    group by risk_id
)

select
    labels.location,
    labels.iso3,
    labels.year,
    labels.sex,
    labels.age,
    risks.risk,
    sevs.sev,
    sevs.sev_lower,
    sevs.sev_upper,
    nullif(concat_ws(
        ', ',
        if(sevs.lacks_exposure, 'exposure', null),
        if(sevs.lacks_burden, 'burden', null),
        if(sevs.lacks_population, 'population', null),
        if(labels.lacks_places, 'places', null)
    ), '') as lacks,
    lacks is null as is_complete,
    highest.level as highest_exposure,
    labels.location_level,
    risks.risk_level,
    labels.age_start,
    labels.age_end,
    labels.is_simulated
from {{ ref('int_summary_exposure') }} as sevs
inner join {{ ref('int_mart_labels') }} as labels
    on sevs.place_year_id = labels.place_year_id and sevs.target_id = labels.target_id
inner join {{ ref('int_risk_levels') }} as risks on sevs.risk_id = risks.risk_id
left join highest on sevs.risk_id = highest.risk_id
