- name: evidence_can_be_fitted
  relations: [intermediate.int_evidence_fits, intermediate.int_fitted_age_factors]
  rule: these results cannot be fitted.
  mend: docs/evidence.md describes what each form needs.
  query: >
    select unnest(fault_record_ids) as record_id, concat(risk, ' and ', cause, ': ', fault) as detail
    from batch inner join staging.stg_risks using (risk_id) inner join staging.stg_causes using (cause_id)
    where fault is not null

- name: fits_need_no_fallback
  relations: [intermediate.int_evidence_fits, intermediate.int_fitted_age_factors]
  severity: warning
  rule: some fits come with notes.
  mend: docs/meta-regression.md describes each. Those on curves are all in marts.evidence_scores.
  query: >
    select distinct concat(risk, ' and ', cause, ': ', unnest(notes)) as detail
    from batch inner join staging.stg_risks using (risk_id) inner join staging.stg_causes using (cause_id)

- name: fitted_risks_in_use_have_a_star
  relation: intermediate.int_evidence_fits
  severity: warning
  rule: burden is attributed through fitted risks that cannot be told from no effect.
  mend: GBD leaves out pairs with no star. To do the same, remove their studies.
  query: >
    select concat(risk, ' and ', cause) as detail
    from batch inner join staging.stg_risks using (risk_id) inner join staging.stg_causes using (cause_id)
    where stars = 0 and (risk_id, cause_id) in (select (risk_id, given_cause_id) from intermediate.int_pairs)

- name: attenuation_has_a_fitted_pair
  relations: [staging.stg_age_attenuation, staging.stg_age_pattern_studies]
  rule: these rows attenuate a risk that is not fitted for this cause, or for any cause under it.
  mend: Attenuation applies to `relative_risk_studies`. For a risk in `relative_risks`, give its rows by age.
  query: >
    select record_id from batch
    where (risk_id, cause_id) not in (
      select (risk_id, ancestor_id)
      from staging.stg_evidence_settings inner join intermediate.int_cause_ancestry using (cause_id)
    )

- name: attenuation_meets_the_pairs_ages
  relation: intermediate.int_attenuated_pairs
  rule: no attenuation factor is for any of the ages that the pair applies to.
  mend: Add factors for those ages, or change `ages` in study.yml.
  query: >
    select concat(risk, ' and ', cause) as detail
    from batch anti join intermediate.int_age_factors using (risk_id, cause_id)
    inner join staging.stg_risks using (risk_id) inner join staging.stg_causes using (cause_id)
    where not is_fitted

- name: attenuated_risks_are_positive
  relation: intermediate.int_relative_risks
  rule: an attenuation factor above 1 takes a protective relative risk to 0 or below.
  mend: "Set `attenuation_scale: log` for the pair."
  query: >
    select distinct concat(risk, ' and ', cause) as detail
    from batch inner join staging.stg_risks using (risk_id) inner join staging.stg_causes using (cause_id)
    where category is not null and attenuation.scale = 'excess' and (exp(ln_rr) - 1) * attenuation.val <= -1
