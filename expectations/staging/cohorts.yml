- name: persistence_is_sound
  relation: staging.stg_persistence
  rule: a persistence is not a share inside its interval, or `years_later` is not above 0.
  mend: Write 45% as 0.45, with both bounds or neither. Leave out year 0, where it is 1.
  query: >
    select record_id from batch
    where years_later <= 0 or least(val, lower) < 0 or greatest(val, upper) > 1
      or (lower is null) != (upper is null) or val not between lower and upper

- name: persistence_agrees
  relation: staging.stg_persistence
  rule: these rows are for the same risk and years, but their values disagree.
  mend: Keep one of each pair.
  query: select record_id, rival_record_id from batch where rival_record_id is not null

- name: persistence_has_a_mechanism
  relation: staging.stg_persistence
  rule: this risk is not followed by years since onset, so it has no use for a persistence.
  mend: Remove the rows. docs/mechanisms/cohorts.md says which risk has.
  query: >
    select record_id, risk as detail from batch inner join staging.stg_risks using (risk_id)
    where risk not in (select risk from raw.wiring where input_table = 'persistence')
