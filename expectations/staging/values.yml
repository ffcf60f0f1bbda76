- name: duplicates_agree
  relations:
    - staging.stg_burden
    - staging.stg_population
    - staging.stg_exposure
    - staging.stg_relative_risks
    - staging.stg_pafs
    - staging.stg_tmrel
    - staging.stg_ensemble_weights
    - staging.stg_mediation
    - staging.stg_age_attenuation
    - staging.stg_standard_population
    - staging.stg_observations
    - staging.stg_covariates
    - staging.stg_crosswalks
    - staging.stg_sd_corrections
    - staging.stg_shifts
  rule: these rows are for the same thing, but their values disagree.
  mend: Keep one of each pair, or fill in the column that tells them apart.
  query: select record_id, rival_record_id from batch where rival_record_id is not null

- name: lower_is_not_above_upper
  relations:
    - staging.stg_burden
    - staging.stg_exposure
    - staging.stg_relative_risks
    - staging.stg_pafs
    - staging.stg_tmrel
    - staging.stg_mediation
    - staging.stg_age_attenuation
    - staging.stg_observations
    - staging.stg_shifts
  rule: "`lower` is above `upper`."
  mend: Swap the two values, or the two columns.
  query: select record_id, concat(lower, ' is above ', upper) as detail from batch where lower > upper

# The mean of draws can lie a little outside their 95% interval, and rounding can put it there.
- name: value_is_inside_its_interval
  relations:
    - staging.stg_exposure
    - staging.stg_relative_risks
    - staging.stg_pafs
    - staging.stg_mediation
    - staging.stg_age_attenuation
    - staging.stg_observations
    - staging.stg_shifts
  rule: "`val` lies outside the interval from `lower` to `upper`."
  mend: Check that all three are in the same unit.
  query: >
    select record_id, concat(val, ' (', lower, ' to ', upper, ')') as detail from batch
    where record_id is not null and lower <= upper and greatest(lower - val, val - upper) > 0.01 * abs(val)

# GBD's smallest counts can have a few huge draws, which lift the mean above the upper bound.
- name: burden_is_inside_its_interval
  relation: staging.stg_burden
  rule: "`val` lies outside the interval from `lower` to `upper`, or only one of those is given."
  mend: Give both ends of the 95% interval in the same unit as `val`, or neither.
  query: >
    select record_id, concat(val, ' (', lower, ' to ', upper, ')') as detail from batch
    where (lower is null) != (upper is null)
      or (metric != 'Percent' and lower <= upper and greatest(lower - val, val - upper) > 0.01 * abs(val) + 0.5)

- name: value_is_not_negative
  relations:
    - staging.stg_burden
    - staging.stg_population
    - staging.stg_ensemble_weights
    - staging.stg_age_attenuation
    - staging.stg_standard_population
  rule: "`val` is negative."
  mend: Correct it. If it is a code for a missing value, remove the row.
  between: {column: val, min_value: 0}

- name: population_is_a_number
  relation: staging.stg_population
  rule: population is given as a rate or a percentage.
  mend: Give the number of people.
  query: select record_id from batch where metric != 'Number'

- name: relative_risk_is_positive
  relation: staging.stg_relative_risks
  rule: a relative risk or its lower bound is not above 0.
  mend: Give the ratio itself, not its logarithm.
  query: select record_id from batch where least(val, lower) <= 0

- name: curve_has_two_points
  relation: staging.stg_relative_risks
  rule: a curve has only one point.
  mend: Add its other points, such as a relative risk of 1 at the reference level, or give `per` in place of `level`.
  query: >
    select record_id from batch where level is not null
    qualify count(*) over (partition by risk_id, cause_id, sex, age_start, age_end, measure) = 1

- name: share_is_a_fraction
  relation: staging.stg_exposure
  rule: a category's share, or one of its bounds, is not between 0 and 1.
  mend: >-
    Write 45% as 0.45 or with its sign, or give `%` in a column or constant `unit`.
    If this is a mean exposure, leave `category` blank.
  query: >
    select record_id, concat(category, ' has ', val) as detail from batch
    where (category is not null or risk_id in (select risk_id from staging.stg_risks where is_share))
      and (least(val, lower) < 0 or greatest(val, upper) > 1.005)

- name: shares_sum_to_at_most_one
  relation: staging.stg_exposure
  rule: the shares of one group of people sum to more than 1.
  mend: Correct the shares, or remove categories that overlap.
  query: >
    select record_id, concat_ws(' ', risk, 'in', location, year, 'sums to', round(total, 4)) as detail
    from (
      select *, sum(val) over people as total, max(val) over people as largest from batch where category is not null
      window people as (partition by risk_id, location_id, year, sex, age_start, age_end)
    )
    inner join staging.stg_risks using (risk_id)
    inner join staging.stg_locations using (location_id)
    where total > 1.005 and largest <= 1.005

- name: spread_can_be_fitted
  relation: staging.stg_exposure
  rule: "`sd` is negative, or is given for a mean that is not above 0."
  mend: The ensemble's families need a positive mean. Correct it, or give the exposure as categories with levels.
  query: select record_id from batch where sd < 0 or (sd > 0 and category is null and least(val, lower) < 0) or (sd > 0 and val = 0)

- name: paf_is_at_most_one
  relation: staging.stg_pafs
  rule: a PAF or its upper bound is above 1.
  mend: Write 45% as 0.45, or with its sign.
  query: select record_id from batch where greatest(val, upper) > 1

- name: mediation_is_a_fraction
  relation: staging.stg_mediation
  rule: a mediation factor is not between 0 and 1.
  mend: Write 45% as 0.45, or with its sign.
  between: {column: val, min_value: 0, max_value: 1}

- name: weights_sum_to_one
  relation: staging.stg_ensemble_weights
  rule: a risk's ensemble weights do not sum to 1.
  mend: Add the missing families, or correct the weights.
  query: >
    select record_id, concat('they sum to ', round(sum(val) over ensemble, 4)) as detail from batch
    window ensemble as (partition by risk_id, sex)
    qualify abs(sum(val) over ensemble - 1) > 0.01

- name: standard_ages_are_disjoint
  relation: staging.stg_standard_population
  rule: the standard population's age bands overlap, leave a gap or hold nobody.
  mend: Give each age once, in bands such as 0-4, 5-9 and 85+.
  query: >
    select record_id from batch
    qualify age_start != lag(age_end) over (order by age_start, age_end) or sum(val) over () = 0
