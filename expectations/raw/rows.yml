# Each entry is one Great Expectations expectation on `relation`, or one on each of `relations`:
#   between - the arguments of ExpectColumnValuesToBeBetween; or
#   query   - SQL for UnexpectedRowsExpectation. It selects the rows at fault from `batch`, with the input
#             rows to name (`record_id`, `rival_record_id`) and a line of `detail`.
# A failure stops the build, unless its `severity` is `warning`.

- name: study_has_rows
  relation: raw.sources
  rule: the input files hold no rows.
  mend: Add rows under the headers. docs/inputs.md describes each table.
  query: select 1 as fault from batch having sum(row_count) = 0

- name: bounds_come_in_pairs
  relations: [raw.exposure, raw.relative_risks, raw.pafs, raw.mediation, raw.age_attenuation, raw.exposure_observations]
  rule: only one of `lower` and `upper` is given.
  mend: Give both ends of the 95% interval, or neither.
  query: select record_id from batch where set_aside is null and (lower is null) != (upper is null)

- name: exposure_has_one_form
  relation: raw.exposure
  rule: "`level` goes with a `category`, and `sd` with a mean."
  mend: For a mean, put it in `val` and leave `level` blank. For a category's share, leave `sd` blank.
  query: >
    select record_id from batch
    where set_aside is null and if(category is null, level is not null, coalesce(sd, 0) != 0)

- name: relative_risk_has_one_form
  relation: raw.relative_risks
  rule: a relative risk needs exactly one of `category`, `level` and `per`.
  mend: Give `category` for a category's risk, `level` for a point on a curve, or `per` (not 0) for a log-linear risk.
  query: >
    select record_id from batch
    where (category is not null)::int + (level is not null)::int + (per is not null)::int != 1 or per = 0

- name: mediator_is_another_risk
  relation: raw.mediation
  rule: a risk is its own mediator.
  mend: Name the risk that its effect passes through.
  query: select record_id from batch where risk = mediator

- name: shared_curve_risks_keep_their_parent
  relation: raw.risks
  rule: this risk shares its parent's curves and adds up to it, so under another parent it would be counted twice.
  mend: Leave it under its built-in parent.
  query: select record_id from batch inner join reference.shared_curves using (risk) where parent != curve_risk
