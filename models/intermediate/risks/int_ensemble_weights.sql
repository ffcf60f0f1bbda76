{{ config(materialized='view') }}

-- The ensemble weights of each risk and sex: the study's own, or else those fitted to its microdata (no record).
select * exclude (rival_record_id) from {{ ref('stg_ensemble_weights') }}
union all by name
select
    risk_id,
    sex,
    family,
    val
from {{ ref('int_fitted_weights') }}
where val > 0
