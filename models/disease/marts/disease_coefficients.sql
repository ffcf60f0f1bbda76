with coefficients as (
    select
        cause_id,
        unnest(coefficients, recursive := true)  -- noqa: AL03
    from {{ ref('int_disease_fits') }}
)

select
    causes.cause,
    coefficients.measure,
    coefficients.kind,
    coefficients.covariate,
    coefficients.val as beta,
    coefficients.se as beta_se,
    {{ is_simulated() }}
from coefficients
inner join {{ ref('stg_causes') }} as causes using (cause_id)
order by cause_id, coefficients.measure, coefficients.kind, coefficients.covariate
