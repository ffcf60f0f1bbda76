- name: disease_has_a_row_in_use
  relation: intermediate.int_disease_observations
  rule: all of a cause's observations are left out.
  mend: Unmark some outliers, correct the ages or `minimum_age`, or remove the cause's rows.
  query: >
    select record_id, concat(cause, ': ', left_out) as detail from batch inner join staging.stg_causes using (cause_id)
    qualify count(left_out) over (partition by cause_id) = count(*) over (partition by cause_id)

- name: disease_can_be_fitted
  relation: intermediate.int_disease_fits
  rule: these observations cannot be modelled.
  mend: docs/disease-model.md describes what a model needs.
  query: >
    select record_id, concat(cause, ': ', fault) as detail
    from (select unnest(fault_observation_ids) as observation_id, fault from batch)
    inner join intermediate.int_disease_observations using (observation_id)
    inner join staging.stg_causes using (cause_id)

- name: disease_covariates_can_be_used
  relation: intermediate.int_disease_grids
  rule: a listed covariate has no value for most of the modelled countries, or its logarithm is asked for at 0 or less.
  mend: Correct its rows in `covariates`, or take it off the list in study.yml.
  query: >
    select null::bigint as record_id, concat(cause, ': ', listed.covariate) as detail
    from (select cause_id, cause, unnest(covariates) as listed from batch)
    where (cause_id, listed.covariate) not in (
      select (cause_id, covariate) from intermediate.int_disease_covariate_grids where grid is not null
    )
    union
    select record_id, covariate from intermediate.int_disease_covariates where val is null

- name: disease_covariates_have_no_holes
  relation: intermediate.int_disease_covariate_grids
  severity: warning
  rule: some covariates have holes. Years are filled from the place's other years, and places from their region.
  mend: Add the missing rows to `covariates`.
  query: >
    select distinct concat(covariate, ', as in ', coalesce(places_without[1], places_with_gaps[1])) as detail
    from batch where grid is not null and len(places_without) + len(places_with_gaps) > 0

- name: disease_fit_converged
  relation: intermediate.int_disease_fits
  severity: warning
  rule: a fit stopped short of its best, though by less than its own standard errors.
  mend: Bounds on remission and excess mortality, or fewer `age_knots`, steady it.
  query: select cause as detail from batch inner join staging.stg_causes using (cause_id) where not is_converged

- name: disease_measures_are_consistent
  relation: intermediate.int_disease_fits
  severity: warning
  rule: some observations contradict each other or the settings, so the estimates are a compromise between them.
  mend: Check their units and case definitions in marts.disease_observations. Mark outliers, or loosen the settings.
  query: >
    select concat(cause, ': ', measure, ' runs at ', round(exp(least(bias, 20)), 2), ' times its estimate, and strays by ',
      round(sqrt(row_sd ^ 2 + survey_sd ^ 2 + inconsistency ^ 2), 2), ' on the log scale') as detail
    from (select cause_id, unnest(noise, recursive := true) from batch) inner join staging.stg_causes using (cause_id)
    where row_sd ^ 2 + survey_sd ^ 2 > 0.25 or misfit > 3 or inconsistency > 0.1 or abs(bias) > greatest(0.15, 0.7 * bias_se)

# Measures that cannot hold together can each be met by rates that swing between the observed ages.
- name: disease_rates_do_not_zigzag
  relation: intermediate.int_disease_estimates
  severity: warning
  rule: some estimates zigzag over age, which is a sign of observations that contradict each other or the settings.
  mend: Check whether incidence counts repeated events, and whether remission is right. Or use fewer `age_knots`.
  query: >
    with bends as (
      select cause_id, location_id, year, sex, measure, age_start,
        ln(val) - (lag(ln(val)) over ages + lead(ln(val)) over ages) / 2 as bend
      from batch where val > 0 and age_end - age_start = 5
      window ages as (partition by cause_id, location_id, year, sex, measure order by age_start)
    ),
    turns as (
      select * from bends
      window ages as (partition by cause_id, location_id, year, sex, measure order by age_start)
      qualify bend * lag(bend) over ages < 0 and least(abs(bend), abs(lag(bend) over ages)) > 0.15
    )
    select distinct concat(cause, ': ', measure) as detail from turns inner join staging.stg_causes using (cause_id)
    group by cause, location_id, year, turns.sex, measure having count(*) >= 4

- name: disease_measures_are_determined
  relation: intermediate.int_disease_fits
  severity: warning
  rule: some measures do not follow from the observations, and are not estimated.
  mend: If you need them, observe more measures, or set `remission`, `duration` or `excess_mortality` in study.yml.
  query: >
    select concat(cause, ' has only ', array_to_string(measures, ', ')) as detail
    from batch inner join staging.stg_causes using (cause_id) where len(measures) < 5

- name: disease_coefficients_are_determined
  relation: intermediate.int_disease_fits
  severity: warning
  rule: the observations say little of some covariates' effects, which stay near 0.
  mend: A study covariate needs rows at its reference of 0 to compare with. A country's needs places that differ in it.
  query: >
    select concat(cause, ': ', covariate, ' on ', measure) as detail
    from (select cause_id, unnest(coefficients, recursive := true) from batch) inner join staging.stg_causes using (cause_id)
    where kind != 'sex' and coalesce(se > 0.7 * prior_sd, true)

- name: disease_observations_have_errors
  relation: intermediate.int_disease_observations
  severity: warning
  rule: these rows have no measure of uncertainty. They are taken to be among the least precise of their measure.
  mend: Give `se`, `lower` and `upper`, or `sample_size`.
  query: select record_id from batch where left_out is null and coalesce(se, sample_size) is null

- name: disease_places_have_population
  relation: intermediate.int_disease_observations
  severity: warning
  rule: some places have no population, so their rows for wide ages are averaged as if they had the standard one.
  mend: Add them to `population`. Any year will do; the nearest is taken.
  query: >
    select distinct location as detail from batch inner join staging.stg_locations using (location_id)
    where left_out is null and least(age_end, 100) - age_start > 10
      and location_id not in (select location_id from intermediate.int_disease_population)

- name: disease_estimates_are_near_their_data
  relation: intermediate.int_disease_grids
  severity: warning
  rule: some estimates rest on the priors. They are for places with no data, or are over ten years, or years of age, from any.
  mend: marts.disease_estimates has their intervals. To leave them out, set `places`, `years` or `minimum_age`.
  query: >
    select concat(cause, ' in ', count(distinct location_id), ' place(s), such as ', min(concat(location, ', ', year))) as detail
    from (select cause_id, cause, unnest(years) as year from batch)
    inner join intermediate.int_disease_places using (cause_id) inner join staging.stg_locations using (location_id)
    where coalesce(list_min(list_transform(data_years, seen -> abs(seen - year))) > 10, true)
    group by cause
    union all
    select concat(cause, ' is observed only at ages ', round(min(seen.age_start)), ' to ', round(max(seen.age_end)),
      if(count(distinct (seen.age_start, seen.age_end)) = 1, ', in one band', ''))
    from batch inner join intermediate.int_disease_observations as seen using (cause_id)
    where left_out is null
    group by cause, batch.age_start, batch.age_end
    having min(seen.age_start) > batch.age_start + 10 or max(seen.age_end) < least(batch.age_end, 90) - 10
      or count(distinct (seen.age_start, seen.age_end)) = 1
