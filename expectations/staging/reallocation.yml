- name: reallocation_duplicates_agree
  relations: [staging.stg_fracture_shares, staging.stg_drink_driving_victims]
  rule: these rows are for the same thing, but their values disagree.
  mend: Keep one of each pair, or fill in the column that tells them apart.
  query: select record_id, rival_record_id from batch where rival_record_id is not null

- name: fracture_share_is_a_fraction
  relation: staging.stg_fracture_shares
  rule: a share is not between 0 and 1, or is not inside its interval.
  mend: Write 45% as 0.45. Give both `lower` and `upper`, or neither.
  query: >
    select record_id from batch
    where least(val, lower) < 0 or greatest(val, upper) > 1 or (lower is null) != (upper is null)
      or val not between lower and upper

- name: fracture_share_names_a_fracture
  relation: staging.stg_fracture_shares
  rule: "`fracture` is not a kind of fracture, or `cause` is one."
  mend: Put the external cause, such as Falls, in `cause`, and Hip fracture or Non-hip fracture in `fracture`.
  query: >
    with fractures as (
      select cause_id from staging.stg_causes where cause in (select cause from raw.wiring where slot = 'fracture')
    )
    select record_id from batch
    where fracture_id not in (select cause_id from fractures) or cause_id in (select cause_id from fractures)

- name: victim_share_is_a_fraction
  relation: staging.stg_drink_driving_victims
  rule: a share of victims is not between 0 and 1.
  mend: Write 45% as 0.45.
  between: {column: val, min_value: 0, max_value: 1}

- name: deaths_per_crash_are_possible
  relation: staging.stg_drink_driving_victims
  rule: "`deaths_per_crash` is not between 1 and 10."
  mend: Give the mean number of deaths in a fatal crash, the driver's included, or leave it blank for 1.
  between: {column: deaths_per_crash, min_value: 1, max_value: 10}
