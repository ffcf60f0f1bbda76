- name: mechanisms_can_run
  relation: intermediate.int_mechanism_results
  rule: these inputs cannot be used by their risk's mechanism.
  mend: docs/risks.md lists what each risk needs.
  query: >
    select unnest(if(record_ids = [], [null], record_ids)) as record_id, concat(risk, ': ', message) as detail
    from batch inner join staging.stg_risks using (risk_id) where kind = 'fault'

- name: mechanisms_need_no_fallback
  relation: intermediate.int_mechanism_results
  severity: warning
  rule: some mechanisms come with notes.
  mend: docs/risks.md lists what each risk needs.
  query: >
    select unnest(if(record_ids = [], [null], record_ids)) as record_id, concat(risk, ': ', message) as detail
    from batch inner join staging.stg_risks using (risk_id) where kind = 'note'

- name: mechanisms_have_their_inputs
  relation: intermediate.int_mechanism_results
  severity: warning
  rule: some PAFs are missing, because their mechanism lacks an input.
  mend: Those PAFs are null, and totals that include them are marked incomplete. Supply what is named.
  query: >
    select concat(risk, ' lacks ', message, ' in ', count(distinct location), ' place(s), such as ',
      min(concat_ws(', ', location, year))) as detail
    from batch inner join staging.stg_risks using (risk_id) inner join intermediate.int_place_years using (place_year_id)
    where kind = 'missing' group by risk, message

- name: mechanisms_give_possible_numbers
  relation: intermediate.int_mechanism_results
  rule: a mechanism gave a value that is not a number, a PAF above 1, or a share outside 0 to 1.
  mend: Look for an extreme input for this risk. If there is none, report this as a fault of burdenhouse.
  query: >
    select distinct concat(risk, ': ', mechanism) as detail from batch inner join staging.stg_risks using (risk_id)
    where not isfinite(val + coalesce(level, 0) + coalesce(sd, 0))
      or ((kind != 'exposure' or category is not null or is_share) and greatest(val, upper) > 1.00001)
      or ((category is not null or is_share) and least(val, lower) < -1e-6)

- name: indicators_fit_the_burden
  relation: intermediate.int_exposure_matches
  severity: warning
  rule: these indicators tell apart ages or sexes that the burden lumps together, so they are not used for those people.
  mend: Give the burden in finer groups, or add rows for exactly the burden's groups.
  query: >
    select distinct record_id, concat(risk, ': the burden has ', groups.sex, ', ', groups.age) as detail
    from batch inner join staging.stg_risks using (risk_id) inner join intermediate.int_groups as groups using (group_id)
    where fault = 'finer' and owner_id is not null
      and record_id not in (select record_id from intermediate.int_used_records)

- name: indicators_are_used
  relation: intermediate.int_used_records
  severity: warning
  rule: nothing was computed from some indicators, or from some relative risks that only a mechanism can use.
  mend: Their mechanism lacks another input, or its causes have no burden. docs/risks.md lists what each risk needs.
  query: >
    with given as (
      select risk_id, record_id, 'exposure' as what from staging.stg_exposure
      where risk_id in (select risk_id from staging.stg_risks where owner_id is not null)
      union all
      select risk_id, record_id, concat('relative risks for ', cause) from staging.stg_relative_risks
      inner join staging.stg_causes using (cause_id)
      where record_id is not null and (
        cause in (select cause from reference.outcomes)
        or (risk_id in (select risk_id from staging.stg_risks where owner_id is not null)
          and (risk_id, cause_id) in (select (risk_id, given_cause_id) from intermediate.int_pairs))
      )
    )
    select min(record_id) as record_id, concat(risk, ': ', what) as detail
    from given inner join staging.stg_risks using (risk_id)
    where exists (select 1 from intermediate.int_groups)
    group by risk, what having not bool_or(record_id in (select record_id from batch))
