with results as (
    select unnest(row_results, recursive := true) from {{ ref('int_evidence_fits') }}  -- noqa: AL03
)

select
    risks.risk,
    causes.cause,
    studies.study_id,
    studies.ref_risk_lower,
    studies.ref_risk_upper,
    studies.alt_risk_lower,
    studies.alt_risk_upper,
    studies.ref_risk_cat,
    studies.alt_risk_cat,
    studies.ln_rr,
    studies.ln_rr_se,
    results.prediction,
    results.residual,
    results.standardized_residual,
    results.is_trimmed,
    sources.path,
    studies.record_id % {{ rows_per_source() }} as row_number,
    sources.citation,
    studies.record_id,
    {{ is_simulated() }}
from results
inner join {{ ref('stg_relative_risk_studies') }} as studies on results.record_id = studies.record_id
inner join {{ source('raw', 'sources') }} as sources on studies.record_id // {{ rows_per_source() }} = sources.source_id
inner join {{ ref('stg_risks') }} as risks using (risk_id)
inner join {{ ref('stg_causes') }} as causes using (cause_id)
order by studies.record_id
