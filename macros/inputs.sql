{# The input tables that several parts read. No part can lean on another's staging model, which may be left out. #}

{# A null year is all years. Repeated rows are all kept. #}
{% macro covariate_rows() -%}
    select
        covariates.record_id,
        lower(covariates.covariate) as covariate,
        locations.location_id,
        covariates.year,
        {{ band_or_all('covariates') }},
        covariates.val
    from {{ source('raw', 'covariates') }} as covariates
    inner join {{ ref('stg_locations') }} as locations on covariates.location = locations.location
    where covariates.set_aside is null
{%- endmacro %}

{# In the study's places and years, or any others. Repeated rows are all kept. #}
{% macro all_population_rows() -%}
    select
        locations.location_id,
        population.year,
        population.sex,
        population.age_start,
        population.age_end,
        population.val,
        population.record_id
    from {{ source('raw', 'population') }} as population
    inner join {{ ref('stg_locations') }} as locations on population.location = locations.location
    where
        coalesce(population.set_aside, 'other year') = 'other year'
        and coalesce(population.metric, 'Number') = 'Number'
        and population.sex is not null
        and population.age_start is not null
{%- endmacro %}

{# Exposure as supplied or observed, for checks of its unit. Tails' shares and outliers are left out. #}
{% macro supplied_and_observed() -%}
    select record_id, risk, category, val, sd
    from {{ source('raw', 'exposure') }}
    where set_aside is null
    union all
    select record_id, risk, category, val, sd
    from {{ source('raw', 'exposure_observations') }}
    where set_aside is null and coalesce(above, below) is null and outlier is not true
{%- endmacro %}
