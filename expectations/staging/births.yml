- name: birth_means_are_in_their_units
  relation: staging.stg_birth_means
  rule: this mean or `sd` is not one that newborns could have.
  mend: Give birthweight in grams and gestational age in weeks. A prevalence has an indicator of its own.
  query: >
    select record_id, concat(risk, ' needs a mean of ', least_mean, ' to ', most_mean, ' and an SD of ', least_sd,
      ' to ', most_sd) as detail
    from batch where val not between least_mean and most_mean or sd not between least_sd and most_sd

- name: neonatal_death_rates_are_in_their_unit
  relation: staging.stg_birth_means
  rule: this death rate is not between 200 and a million per 100,000 person-years.
  mend: >-
    Give it as GBD's Rate. A risk of 10 per 1,000 births in the first week is about 52,000. Write 0 to take no
    account of survival.
  query: select record_id from batch where is_death_rate and val != 0 and val not between 200 and 1e6
