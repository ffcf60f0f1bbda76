- name: definition_leads_to_the_reference
  relation: intermediate.int_observations
  rule: no chain of comparisons links these rows' definition to the reference one.
  mend: >-
    Name the `reference` under `exposure_models` in study.yml, if it is not the blank one. Then add matching
    observations, or rows of `crosswalk_pairs` or `crosswalks`, or mark these rows in `outlier`.
  query: >
    select record_id, concat_ws(', ', risk, label, definition) as detail
    from batch inner join intermediate.int_crosswalk_fits using (series_id, departure)
    inner join staging.stg_risks using (risk_id)
    where beta is null and not is_outlier

- name: crosswalks_share_a_scale
  relation: intermediate.int_exposure_series
  rule: these crosswalks are on another scale than the others of their series, or one that its values have no place on.
  mend: Give them all on one scale, and let `crosswalk_scale` in study.yml agree. The logit is for values from 0 to 1.
  query: >
    select given.record_id, concat('it is ', given.scale, ', and the series uses ', crosswalk_scale) as detail
    from batch inner join (
      select record_id, risk_id, category_key, scale from staging.stg_crosswalks
      union all select record_id, risk_id, category_key, scale from staging.stg_crosswalk_pairs
    ) as given on batch.risk_id = given.risk_id and list_contains(batch.crosswalk_keys, given.category_key)
    where given.scale != crosswalk_scale or (given.scale = 'logit' and highest > 1) or (given.scale != 'plain' and lowest < 0)

- name: observations_meet_the_modelled_ages
  relation: intermediate.int_exposure_series
  rule: no band of the burden's ages, or of `ages` in study.yml, is within five years of these observations' range.
  mend: Give the burden in finer ages. Or, to take the observations as holding for other ages too, set `ages`.
  query: >
    select record_id, concat_ws(', ', risk, category) as detail
    from batch inner join staging.stg_risks using (risk_id)
    where series_id not in (select series_id from intermediate.int_observation_pieces where band_start is not null)

- name: series_can_be_fitted
  relation: intermediate.int_exposure_fits
  rule: these observations cannot be modelled.
  mend: docs/exposure.md describes what a series needs.
  query: >
    select observations.record_id, concat(concat_ws(', ', risk, label), ': ', fault) as detail
    from (select unnest(fault_observation_ids) as observation_id, fault from batch)
    inner join intermediate.int_observations as observations using (observation_id)
    inner join staging.stg_risks using (risk_id)

- name: estimates_are_believable
  relation: intermediate.int_exposure_estimates
  rule: the observations leave some estimates too uncertain to use.
  mend: docs/exposure.md describes the settings.
  query: >
    select distinct record_id, concat(risk, ': ', fault) as detail
    from batch inner join staging.stg_risks using (risk_id) inner join intermediate.int_exposure_series using (risk_id)
    where fault is not null

- name: logged_covariate_is_positive
  relation: intermediate.int_model_covariates
  rule: study.yml asks for the logarithm of a covariate that is not above 0.
  mend: Correct it, or use the covariate as it is.
  query: select distinct record_id, covariate as detail from batch where val is null

- name: listed_covariates_cover_the_places
  relation: staging.stg_exposure_models
  rule: a covariate that study.yml lists has no value for most of the modelled countries.
  mend: Add its rows to `covariates`, or take it off the list.
  query: >
    select concat(risk, ': ', listed.name) as detail
    from (select risk_id, risk, unnest(covariates) as listed from batch semi join intermediate.int_model_grids using (risk_id))
    where (risk_id, if(listed.is_log, 'log(' || listed.name || ')', listed.name)) not in (
      select (risk_id, covariate) from intermediate.int_covariate_grids where grid is not null
    )

- name: covariates_have_no_holes
  relation: intermediate.int_covariate_grids
  severity: warning
  rule: some covariates have holes. Years are filled from the place's other years, and places from their region.
  mend: Add the missing rows to `covariates`.
  query: >
    select distinct concat(covariate, ': ', case
      when grid is null then 'most countries have none, so it is not used'
      else concat_ws('; ',
        len(places_without) || ' place(s) have none, such as ' || places_without[1],
        len(places_with_gaps) || ' place(s) lack years, such as ' || places_with_gaps[1])
      end) as detail
    from batch where grid is null or len(places_without) + len(places_with_gaps) > 0

- name: split_observations_have_population
  relation: intermediate.int_observation_pieces
  severity: warning
  rule: some places have no population, so their observations are split, or averaged, as if they had the standard one.
  mend: Add them to `population`. Any year will do; the nearest is taken.
  query: >
    select distinct location as detail from batch inner join staging.stg_locations using (location_id)
    inner join intermediate.int_exposure_series using (series_id) inner join intermediate.int_model_grids using (risk_id)
    where not has_population
      and (share < 1 - 1e-9 or (model = 'dismod' and len(ages) > 1 and least(age_end, 100) - age_start > 10))

- name: divisions_can_be_reconciled
  relation: intermediate.int_model_divisions
  severity: warning
  rule: the divisions of some places are not raked or aggregated, so their estimates need not average to the whole's.
  mend: Give the `population` of every one of the place's divisions.
  query: >
    select distinct location as detail
    from batch inner join staging.stg_locations as locations on batch.parent_id = locations.location_id
    where method is null

- name: estimates_are_near_their_data
  relation: intermediate.int_modelled_exposure
  severity: warning
  rule: some burden rests on exposure that was modelled for places with no data, or over ten years from any.
  mend: marts.exposure_series says where. To leave them out, set `years`, or `places` under `exposure_models`.
  query: >
    select concat(risk, ' in ', count(distinct location), ' place(s), such as ', min(concat(location, ', ', year))) as detail
    from (select distinct risk_id, category_key as series_key, location_id, year from batch)
    inner join intermediate.int_place_years using (location_id, year)
    left join intermediate.int_observed_places using (risk_id, series_key, location_id)
    inner join staging.stg_risks using (risk_id)
    where is_computed and coalesce(list_min(list_transform(years, seen -> abs(seen - year))) > 10, true)
    group by risk

- name: observations_cover_their_place
  relation: intermediate.int_observation_pieces
  severity: warning
  rule: in some places with burden, the observations are of only one sex, or of only some of the place's divisions.
  mend: The rest is modelled from those, and from other places. Add observations for the whole if there are any.
  query: >
    with seen as (
      select distinct risk_id, ancestor_id as location_id, batch.location_id as observed_id, distance, band_sex
      from batch inner join intermediate.int_exposure_series using (series_id)
      inner join staging.stg_national_places using (location_id)
    )
    select concat(risk, ' in ', location) as detail
    from seen inner join staging.stg_risks using (risk_id) inner join intermediate.int_model_grids using (risk_id, risk)
    inner join (select distinct location_id, location from intermediate.int_place_years where is_computed) using (location_id)
    group by risk, location, location_id, sexes
    having (count(distinct band_sex) < len(sexes) and min(band_sex) != 'Both') or (min(distance) > 0 and count(distinct observed_id) < (
      select count(*) from intermediate.int_location_leaves as leaves where leaves.location_id = seen.location_id
    ))

- name: modelled_means_have_a_spread
  relation: intermediate.int_modelled_exposure
  severity: warning
  rule: some means have no SD, so everyone is taken to be at the mean. That suits air pollution, but not blood pressure.
  mend: Give `sd` in some of the observations, or the shares of tails, or microdata.
  query: >
    select distinct risk as detail from batch inner join staging.stg_risks using (risk_id)
    where category is null and sd is null and risk_id in (select risk_id from intermediate.int_pair_groups)

- name: tails_fit_a_distribution
  relation: intermediate.int_exposure_estimates
  severity: warning
  rule: in some cells no distribution has the modelled mean and tails, to within 5 points. The nearest is taken.
  mend: Check that the mean and the thresholds are in one unit, and that `above` and `below` are the right way round.
  query: >
    select concat(risk, ': ', count(*), ' cell(s), by up to ', round(100 * max(tail_misfit)), ' points') as detail
    from batch inner join staging.stg_risks using (risk_id) where tail_misfit > 0.05 group by risk

- name: tails_fix_the_sd
  relation: intermediate.int_exposure_estimates
  severity: warning
  rule: some tails say little about the SD. One point more or less of their share would change it by a quarter.
  mend: Add a tail whose threshold is further from the mean, or use observed SDs in place of tails.
  query: >
    select concat(risk, ': ', count(*), ' cell(s)') as detail
    from batch inner join staging.stg_risks using (risk_id) where tail_looseness > 0.25 group by risk

- name: microdata_give_weights
  relation: intermediate.int_fitted_weights
  severity: warning
  rule: no ensemble could be fitted to some risks' microdata, so their spread is taken as lognormal.
  mend: Supply `ensemble_weights` if that is not what you want.
  query: >
    select concat(risk, ': ', note) as detail from batch inner join staging.stg_risks using (risk_id)
    where note is not null
