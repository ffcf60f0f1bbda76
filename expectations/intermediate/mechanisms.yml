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
