- name: risk_is_modelled_or_supplied
  relation: raw.exposure_models
  rule: a risk has both observations to model and exposure of its own.
  mend: Keep one of the two. Rows of `exposure` can be moved into `exposure_observations`.
  query: >
    select min(record_id) as record_id, risk as detail
    from batch inner join raw.exposure using (risk) where set_aside is null group by risk

- name: observation_has_one_form
  relation: raw.exposure_observations
  rule: "`level` goes with a `category`, `sd` with a mean, and a row has only one of `above` and `below`."
  mend: Give each mean, category and tail a row of its own.
  query: >
    select record_id from batch
    where (level is not null and category is null) or above + below is not null
      or (sd > 0 and (category is not null or coalesce(above, below) is not null))

- name: uncertainty_is_possible
  relation: raw.exposure_observations
  rule: "`se` or `sd` is negative, or `sample_size` is under 1."
  mend: Correct it. Leave it blank if it is not known.
  query: select record_id from batch where least(se, sd) < 0 or sample_size < 1

- name: surveyed_person_is_possible
  relation: raw.survey_microdata
  rule: an age is not from 0 to 124 or is given twice, a weight is negative, or a share's `val` is not 0 or 1.
  mend: If it is a code, give its meaning under `recode` in study.yml. A blank is a missing value.
  query: >
    select record_id, concat_ws(', ', 'age ' || age, 'weight ' || survey_weight, 'val ' || val) as detail from batch
    where age < 0 or age >= 125 or survey_weight < 0 or age_months < 0 or age + age_months is not null
      or ((category is not null or risk in (select indicator from reference.indicators where is_share)) and val not in (0, 1))

- name: crosswalk_uncertainty_is_possible
  relation: raw.crosswalks
  rule: "`se` or `gamma` is negative."
  mend: Correct it. `gamma` is the variance between studies.
  query: select record_id from batch where least(se, gamma) < 0

- name: comparison_has_an_error
  relation: raw.crosswalk_pairs
  rule: "`se` is not above 0."
  mend: Give the standard error of the difference, on its scale.
  between: {column: se, min_value: 0, strict_min: true}
