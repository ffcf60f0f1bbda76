{{ config(materialized='view') }}

-- Prevalence as a proportion, in disjoint bands, for every modelled cause, place and year.
select
    cause_id,
    location_id,
    year,
    sex,
    age_start,
    age_end,
    val,
    lower,
    upper
from {{ ref('int_disease_estimates') }}
where measure = 'prevalence'
