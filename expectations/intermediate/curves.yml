- name: curves_have_a_tmrel
  relation: intermediate.int_category_risks
  rule: a curve or a log-linear risk has no TMREL, the exposure that it is measured from.
  mend: >-
    Add a row to a `tmrel` table (risk, lower, upper) that covers the burden's sexes and ages.
    Under `tmrel_from_minimum`, a risk needs burden of that `measure`, and a curve or `within`.
  query: >
    select distinct record_ids[1] as record_id, risks.risk as detail
    from batch
    anti join intermediate.int_tmrels as tmrels
      on batch.curve_risk_id = tmrels.risk_id and batch.group_id = tmrels.group_id
    inner join intermediate.int_risk_functions using (function_id)
    inner join staging.stg_risks as risks on batch.curve_risk_id = risks.risk_id
    where function_id = dose_function_id

- name: tmrels_fit_the_burden
  relation: intermediate.int_tmrel_matches
  rule: these TMRELs are finer than the burden, or several hold for the same people and none is the most specific.
  mend: Add a row to a `tmrel` table for exactly the burden's group.
  query: >
    select distinct record_id, concat(risk, ' at ', groups.sex, ', ', groups.age) as detail
    from batch inner join intermediate.int_groups as groups using (group_id)
    inner join staging.stg_risks using (risk_id)
    where fault is not null

- name: log_linear_risks_are_plausible
  relation: intermediate.int_dose_ranges
  rule: at this exposure a log-linear risk gives a relative risk above a million, or below a millionth.
  mend: Check that the exposure, its `sd`, the TMREL and `per` are in the same unit.
  query: >
    select distinct highest_record_id as record_id, function_record_id as rival_record_id, risk as detail
    from batch inner join staging.stg_risks using (risk_id)
    where abs(ln_rr_at_extreme) > ln(1e6) or abs(ln_rr_in_tail) > 75

- name: exposure_is_on_the_curve
  relation: intermediate.int_dose_ranges
  severity: warning
  rule: some exposure, or a TMREL, lies past the end of a curve, where the curve is taken as flat.
  mend: Check the units, or extend the curve.
  query: >
    select distinct function_record_id as record_id,
      concat(risk, ': the curve runs from ', first_level, ' to ', last_level) as detail
    from batch inner join staging.stg_risks using (risk_id)
    where lowest_counted < first_level or highest_counted > last_level

- name: log_linear_risks_rise_on_the_harmful_side
  relation: intermediate.int_dose_ranges
  severity: warning
  rule: these risks fall as exposure moves to its harmful side, so their PAFs are negative.
  mend: "`val` is the risk for each `per` units more. For a risk per units less, make `per` negative."
  query: >
    select distinct function_record_id as record_id, concat(risk, ' and ', cause) as detail
    from batch inner join staging.stg_risks using (risk_id) inner join staging.stg_causes using (cause_id)
    where ln_rr_at_extreme < 0 and harmful != 'both'
