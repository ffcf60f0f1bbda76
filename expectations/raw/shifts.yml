- name: shift_has_one_form
  relation: raw.shifts
  rule: a shift needs exactly one of `level` and `per`, and both or neither of `lower` and `upper`.
  mend: Give `level` for a point on a curve, or `per` (not 0) for a change that is in step with exposure.
  query: >
    select record_id from batch
    where (level is null) = (per is null) or per = 0 or (lower is null) != (upper is null)
