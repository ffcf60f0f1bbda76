- name: computed_mediation_is_significant
  relation: intermediate.int_computed_mediation
  severity: warning
  rule: these mediation factors are left out, because over 5% of their draws are negative.
  mend: >-
    They still replace their pair's built-in factors: remove the rows to have those back. If the crude and the adjusted
    risk come from the same people, give their `correlation`.
  query: >
    select record_id, concat(risk, ' and ', cause, ': ', round(100 * share_below_zero, 1), '%') as detail
    from batch inner join staging.stg_risks using (risk_id) inner join staging.stg_causes using (cause_id)
    where not is_significant

- name: computed_mediation_is_mostly_below_one
  relation: intermediate.int_computed_mediation
  severity: warning
  rule: these mediation factors are cut at 1 in most of their draws.
  mend: Check that `shift` is for the same exposure as `rr`, and in the same unit as `per`.
  query: select record_id from batch where share_above_one > 0.5

- name: computed_mediation_is_for_a_risk_with_a_paf
  relation: intermediate.int_computed_mediation
  rule: these factors are for a parent risk, whose PAF comes from the risks under it.
  mend: Give a row for each of those risks.
  query: >
    select distinct batch.record_id from batch
    inner join intermediate.int_risk_ancestry as ancestry on batch.risk_id = ancestry.ancestor_id and distance > 0
    semi join intermediate.int_pair_groups as pairs on ancestry.risk_id = pairs.risk_id
    where batch.risk_id not in (select risk_id from intermediate.int_pair_groups)
