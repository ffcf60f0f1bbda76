- name: study_row_has_a_result
  relations: [raw.relative_risk_studies, raw.age_pattern_studies]
  rule: a row has neither `ln_rr` with `ln_rr_se`, nor `rr` with `rr_lower` and `rr_upper`.
  mend: Give one of the two sets. A study's reference group needs no row.
  query: select record_id from batch where ln_rr + ln_rr_se is null and rr + rr_lower + rr_upper is null

- name: study_interval_holds_its_result
  relations: [raw.relative_risk_studies, raw.age_pattern_studies]
  rule: "`rr` is not above 0, or does not lie in an interval from `rr_lower` up to `rr_upper`."
  mend: Check the three against the publication. A study's reference group needs no row.
  query: >
    select record_id, concat(rr, ' (', rr_lower, ' to ', rr_upper, ')') as detail from batch
    where least(rr, rr_lower) <= 0 or rr_lower >= rr_upper or greatest(rr_lower - rr, rr - rr_upper) > 0.0101

- name: pair_is_fitted_or_supplied
  relation: raw.relative_risk_studies
  rule: a pair has both studies to fit and relative risks of its own.
  mend: Keep one of the two.
  query: >
    select min(batch.record_id) as record_id, min(supplied.record_id) as rival_record_id,
      concat(risk, ' and ', cause) as detail
    from batch inner join raw.relative_risks as supplied using (risk, cause) group by risk, cause
