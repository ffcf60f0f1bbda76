- name: work_values_are_inside_their_intervals
  relations: [staging.stg_workplace_exposure, staging.stg_turnover_factors]
  rule: "`val` is negative or outside its interval, or only one of `lower` and `upper` is given."
  mend: Give both ends of the 95% interval in the same unit as `val`, or neither.
  query: >
    select record_id from batch
    where least(val, lower) < 0 or (lower is null) != (upper is null) or val not between lower and upper

- name: work_rows_agree
  relations: [staging.stg_workplace_exposure, staging.stg_turnover_factors]
  rule: these rows are for the same thing, but their values disagree.
  mend: Keep one of each pair, or fill in the column that tells them apart.
  query: select record_id, rival_record_id from batch where rival_record_id is not null

- name: workplace_exposure_is_a_fraction
  relation: staging.stg_workplace_exposure
  rule: more than all of an industry's workers are exposed.
  mend: Write 4.5% as 0.045, and count each worker in one category of a risk.
  query: >
    select record_id from batch
    qualify upper > 1 or sum(val) over (partition by risk_id, location_id, industry_key) > 1.005

- name: workplace_exposure_has_a_mechanism
  relation: staging.stg_workplace_exposure
  rule: this risk's exposure is not derived from industries.
  mend: Give its shares in `exposure`, or see docs/mechanisms/work.md for what it needs.
  query: >
    select record_id, risk as detail from batch inner join staging.stg_risks using (risk_id)
    where risk not in (select risk from raw.wiring where input_table = 'workplace_exposure')

- name: turnover_has_a_mechanism
  relation: staging.stg_turnover_factors
  rule: this risk takes no turnover factor.
  mend: Remove the rows. Only the carcinogens, asbestos apart, take one.
  query: >
    select record_id, risk as detail from batch inner join staging.stg_risks using (risk_id)
    where risk not in (select risk from raw.wiring where input_table = 'turnover_factors')

- name: latencies_are_in_order
  relation: staging.stg_turnover_factors
  rule: the latencies are not whole years, from 0 up, with the shortest first.
  mend: Correct them. For the study year's exposure alone, write 0 for both.
  query: >
    select record_id from batch
    where shortest_latency not between 0 and longest_latency or shortest_latency % 1 != 0 or longest_latency % 1 != 0

- name: one_turnover_factor_is_most_specific
  relation: staging.stg_turnover_factors
  rule: these factors hold for some of the same people, and neither is the more specific.
  mend: Make one row's sex and ages lie inside the other's, or keep them apart.
  query: >
    with factors as (select * from batch)
    select one.record_id, other.record_id as rival_record_id
    from factors as one inner join factors as other
      on one.risk_id = other.risk_id and one.record_id < other.record_id
      and (one.sex = other.sex or 'Both' in (one.sex, other.sex))
      and one.age_start < other.age_end and other.age_start < one.age_end
    where not (one.sex in (other.sex, 'Both') and one.age_start <= other.age_start and other.age_end <= one.age_end)
      and not (other.sex in (one.sex, 'Both') and other.age_start <= one.age_start and one.age_end <= other.age_end)
