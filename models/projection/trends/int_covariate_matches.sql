-- The drivers' covariates that overlap each group, and which wins.
with series as (
    select * from {{ ref('int_covariate_series') }}
    semi join {{ ref('stg_mortality_drivers') }} using (covariate)
)

{{ matched_to_mortality('series', ['covariate']) }}
