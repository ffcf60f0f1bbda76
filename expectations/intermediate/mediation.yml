- name: mediation_reaches_the_burden
  relation: staging.stg_mediation
  severity: warning
  rule: some pairs have no mediation factors, though causes under theirs do.
  mend: The joint PAFs may be too high. Add factors for the wider cause to a `mediation` table.
  query: >
    select distinct concat(risks.risk, ' and ', causes.cause) as detail
    from batch
    inner join intermediate.int_cause_ancestry as ancestry on batch.cause_id = ancestry.cause_id and distance > 0
    inner join intermediate.int_pairs as pairs
      on batch.risk_id = pairs.risk_id and ancestry.ancestor_id = pairs.cause_id
    semi join intermediate.int_pairs as mediators
      on batch.mediator_id = mediators.risk_id and pairs.cause_id = mediators.cause_id
    anti join intermediate.int_mediation_matches as applied
      on pairs.risk_id = applied.risk_id and pairs.cause_id = applied.cause_id
    inner join staging.stg_risks as risks on pairs.risk_id = risks.risk_id
    inner join staging.stg_causes as causes on pairs.cause_id = causes.cause_id

- name: mediated_risk_is_not_stood_for
  relation: intermediate.int_mediation_matches
  severity: warning
  rule: these factors are not applied above the risk's parent, which has a PAF of its own that stands for it.
  mend: Give the factors for that parent. For ambient or household PM2.5, that is Particulate matter pollution.
  query: >
    select distinct batch.record_id, concat(risk, ' and ', cause) as detail
    from batch
    inner join intermediate.int_risk_ancestry as ancestry on batch.risk_id = ancestry.risk_id and distance > 0
    semi join intermediate.int_pair_groups as parents
      on ancestry.ancestor_id = parents.risk_id and batch.cause_id = parents.cause_id
    inner join staging.stg_risks as risks on batch.risk_id = risks.risk_id
    inner join staging.stg_causes as causes on batch.cause_id = causes.cause_id

- name: mediated_risk_has_a_paf_of_its_own
  relation: staging.stg_mediation
  rule: these factors are for a parent risk, whose PAF comes from the risks under it.
  mend: Give a factor for each of those risks.
  query: >
    select distinct batch.record_id from batch
    inner join intermediate.int_risk_ancestry as ancestry on batch.risk_id = ancestry.ancestor_id and distance > 0
    semi join intermediate.int_pair_groups as pairs on ancestry.risk_id = pairs.risk_id
    where not is_built_in and batch.risk_id not in (select risk_id from intermediate.int_pair_groups)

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
