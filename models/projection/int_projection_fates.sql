-- The input rows that the projection used.
with followed as (
    select * from {{ ref('int_mortality_trends') }}
),

drivers as (
    select * from {{ ref('int_driver_matches') }}
    semi join followed using (place_year_id, group_id, cause_id)
    where wins
),

series as (
    select record_ids from {{ ref('int_forecast_matches') }}
    semi join followed using (place_year_id, group_id, cause_id)
    where wins
    union
    select record_ids from {{ ref('int_covariate_matches') }}
    semi join drivers using (place_year_id, group_id, covariate)
    where wins
    {% for model in ['int_stove_covariates', 'int_fertility_rates', 'int_net_migration'] %}
        union
        select record_ids from {{ ref(model) }}
    {% endfor %}
),

used as (
    select unnest(record_ids) as record_id from series
    union
    select record_id from drivers
    union
    select record_id from {{ ref('int_projected_causes') }}
)

select
    record_id,
    cast(null as varchar) as reason
from used
where record_id is not null
