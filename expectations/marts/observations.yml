- name: pieces_keep_their_total
  relation: marts.exposure_observations
  rule: the pieces of a split observation do not average to it.
  mend: This is a fault in burdenhouse. Please report it.
  query: >
    select concat('observation ', observation_id) as detail from batch
    group by observation_id, adjusted
    having abs(sum(split_share * split) - adjusted) > 1e-6 * (abs(adjusted) + 0.001)

- name: modelled_exposure_is_possible
  relation: marts.exposure_series
  rule: a modelled exposure is not a number, a share is not between 0 and 1, or an interval is upside down.
  mend: This is a fault in burdenhouse. Please report it.
  query: >
    select distinct concat_ws(', ', risk, category, location) as detail from batch
    where not coalesce(isfinite(val), false) or not isfinite(sd) or lower > upper
      or (category is not null and (val < 0 or val > 1.000001))
