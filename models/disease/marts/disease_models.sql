with noise as (
    select
        cause_id,
        is_converged,
        unnest(noise, recursive := true)  -- noqa: AL03
    from {{ ref('int_disease_fits') }}
),

counts as (
    select
        cause_id,
        measure,
        cast(count(*) as integer) as observations,
        cast(count(distinct survey_id) as integer) as surveys,
        cast(count(distinct location_id) as integer) as places
    from {{ ref('int_disease_observations') }}
    where left_out is null
    group by cause_id, measure
)

select
    causes.cause,
    measure,
    counts.observations,
    counts.surveys,
    counts.places,
    noise.log_offset,
    noise.survey_sd,
    noise.row_sd,
    noise.inconsistency,
    noise.bias as mean_residual,
    noise.is_converged,
    {{ is_simulated() }}
from noise
inner join counts using (cause_id, measure)
inner join {{ ref('stg_causes') }} as causes using (cause_id)
order by cause_id, measure
