{{ config(materialized='view') }}
-- The risk functions that some exposure is read through.
select
    function_id,
    form,
    per,
    levels,
    vals,
    lowers,
    uppers,
    ln_rrs,
    loadings,
    given_draws,
    attenuation,
    draw_name
from {{ ref('int_risk_functions') }}
where function_id in (select risks.function_id from {{ ref('int_category_risks') }} as risks)
