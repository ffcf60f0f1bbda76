- name: disease_measure_is_known
  relation: staging.stg_disease_rows
  rule: the `measure` is unknown.
  mend: >-
    Use one of: prevalence, incidence, susceptible incidence, remission, excess mortality, cause-specific mortality,
    all-cause mortality, with-condition mortality, relative risk, standardized mortality ratio.
  query: select record_id, written_measure as detail from batch where measure is null and left_out is null

- name: disease_rows_are_rates
  relation: staging.stg_disease_rows
  rule: these rows are a Number or a Percent with no Rate beside them, Deaths with no `metric`, or a ratio with one.
  mend: Give a Rate per 100,000. Or leave `metric` blank, and give a proportion, a ratio or a rate per person-year.
  query: >
    select record_id from batch
    where left_out is null and (
      metric != 'Rate'
      or (metric is null and lower(written_measure) in ('deaths', 'death', '1'))
      or (metric is not null and measure in ('relative risk', 'standardized mortality ratio'))
    )

- name: disease_values_are_possible
  relation: staging.stg_disease_rows
  rule: a value is negative, is a ratio or an all-cause death rate of 0, or is too large for one person in a year.
  mend: Write 4.5% as 0.045. For values per 100,000, add a column `metric` that says Rate.
  query: >
    select record_id, concat(measure, ' is ', val, ' per person') as detail from batch
    where left_out is null and not is_outlier and coalesce(metric, 'Rate') = 'Rate' and (
      val < 0
      or (val = 0 and measure in ('relative risk', 'standardized mortality ratio', 'all-cause mortality'))
      or (measure = 'prevalence' and greatest(val, se) > 1)
      or (measure in ('cause-specific mortality', 'all-cause mortality') and val > if(age_end <= 1, 10, 2))
      or (measure like '%incidence' and val > 30)
      or val > 1000
    )

# A few huge draws can lift one of GBD's smallest rates above its upper bound.
- name: disease_uncertainty_is_possible
  relation: staging.stg_disease_rows
  rule: "`val` is outside its interval, only one bound is given, `se` is negative, or `sample_size` is under 1."
  mend: Give the standard error or both ends of the 95% interval in the unit of `val`, or leave them blank.
  query: >
    select record_id from batch
    where left_out is null and not is_outlier and (
      (lower is null) != (upper is null) or lower > upper or se < 0 or sample_size < 1
      or greatest(lower - val, val - upper) > if(metric = 'Rate', 0.9, 0.01) * abs(val)
    )

- name: disease_rows_agree
  relations: [staging.stg_disease_observations, staging.stg_all_cause_mortality, staging.stg_disease_covariates]
  rule: these rows are for the same thing, but their values disagree.
  mend: Keep one of each pair. If they are two studies of a disease, name each in `source`.
  query: select record_id, rival_record_id from batch where rival_record_id is not null
