-- The years that each risk is modelled over: from its first observation or the study's first year, to the last.
with asked as (
    select year from {{ ref('stg_place_years') }}
    union
    select unnest(years) as year from {{ ref('stg_settings') }}
)

select
    observations.risk_id,
    min(observations.year) as first_observed,
    max(observations.year) as last_observed,
    least(first_observed, list_min(models.years), (select min(asked.year) from asked)) as first_year,
    greatest(last_observed, list_max(models.years), (select max(asked.year) from asked)) as last_year
from {{ ref('int_observations') }} as observations
inner join {{ ref('stg_exposure_models') }} as models using (risk_id)
where observations.left_out is null
group by observations.risk_id, models.years
