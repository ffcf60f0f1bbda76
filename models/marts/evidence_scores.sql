with counts as (
    select
        risk_id,
        cause_id,
        count(distinct study_id) as study_count
    from {{ ref('stg_relative_risk_studies') }}
    group by risk_id, cause_id
)

select
    risks.risk,
    causes.cause,
    fits.score,
    fits.stars,
    fits.beta,
    fits.beta_se,
    fits.gamma,
    fits.gamma_sd,
    fits.egger_p,
    fits.form,
    counts.study_count,
    len(fits.row_results) as row_count,
    len(list_filter(fits.row_results, lambda result: result['is_trimmed'])) as trimmed_count,
    fits.scored_from,
    fits.scored_to,
    nullif(array_to_string(fits.selected_covariates, ', '), '') as bias_covariates,
    nullif(array_to_string(fits.notes, ' '), '') as notes,
    {{ is_simulated() }}
from {{ ref('int_evidence_fits') }} as fits
inner join counts using (risk_id, cause_id)
inner join {{ ref('stg_risks') }} as risks using (risk_id)
inner join {{ ref('stg_causes') }} as causes using (cause_id)
order by risks.risk_id, causes.cause_id
