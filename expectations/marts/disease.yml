- name: disease_estimates_are_possible
  relation: marts.disease_estimates
  rule: an estimate is not a number, is negative, is a prevalence above 1, or lies outside its interval.
  mend: This is a fault in burdenhouse. Please report it.
  query: >
    select distinct concat_ws(', ', cause, measure, location) as detail from batch
    where not coalesce(isfinite(val), false) or not isfinite(upper) or least(val, lower) < 0
      or (measure = 'prevalence' and greatest(val, upper) > 1 + 1e-9) or greatest(lower - val, val - upper) > 1e-9 * val
