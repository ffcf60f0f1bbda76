- name: projection_has_its_years
  relation: intermediate.int_projection
  rule: the `projection` in study.yml has no years to run over.
  mend: Its `base_year` must be a year of the study, with burden and exposure, and its `last_year` must be later.
  query: >
    select concat('it runs from ', base_year, ' to ', last_year, ', and the study has: ',
      (select array_to_string(list_sort(list(distinct year)), ', ') from intermediate.int_place_years)) as detail
    from batch where not exists (select 1 from intermediate.int_projected_places)

- name: projection_has_life_tables
  relation: intermediate.int_projected_places
  rule: a projection needs each place's deaths from all causes and its population, at every age.
  mend: Add what is lacking to `burden` or `population`, or leave the place out.
  query: >
    select concat(location, ' lacks ', lacks) as detail
    from batch inner join intermediate.int_life_table_gaps using (place_year_id)
    union all
    select 'fertility needs deaths and population by sex' where exists (
      select 1 from intermediate.int_fertility_rates, intermediate.int_life_bands as bands
      where bands.sex = 'Both' and list_max(vals) > 0
    )

- name: exposure_forecasts_are_rows
  relation: intermediate.int_projection
  rule: the `baseline` or `distal` of the projection in study.yml cannot be used.
  mend: Each names a scenario that has rows in the `scenarios` table for the projection's years, or from the stove forecast.
  query: >
    with named as (
      select baseline as scenario, has_baseline as is_named, stove_forecast from batch
      union all select distal, true, stove_forecast from batch where distal is not null
    )
    select * from (
      select concat(scenario, case
        when not is_named then if(scenario_id is null, null, ' is the name of the baseline, so write it as `baseline`')
        when phase_start is not null or scenario in (select scenario from raw.scenario_rules)
          then ' has rules or a `phase_in`'
        when stove_forecast and scenario in (
          select scenario from staging.stg_scenario_rows semi join intermediate.int_stove_users using (risk_id)
        ) then ' has household exposure of its own, beside the stove forecast'
        when stove_forecast and not exists (select 1 from intermediate.int_stove_users) then concat(
          ' has no stove forecast, which needs household exposure in one of: ',
          (select array_to_string(solid_fuels, ', ') from batch)
        )
        when not stove_forecast and role is null then ' has no rows'
      end) as detail, scenario
      from named left join intermediate.int_scenarios using (scenario)
      left join intermediate.int_projected_scenarios using (scenario_id)
      where exists (select 1 from intermediate.int_projected_places)
    ) where detail != scenario

- name: projection_inputs_span_its_years
  relation: intermediate.int_projected_places
  rule: some of a projection's inputs do not run from its base year to its last.
  mend: >-
    Give each series a row at or before the base year, and one at or after the last. Nothing is extrapolated. To hold a
    covariate, fertility or migration constant, give one row with a blank year.
  query: >
    with covariates as (select * from intermediate.int_covariate_matches where wins and vals is not null)
    select record_id, null as detail from intermediate.int_forecast_matches where wins and vals is null
    union select record_id, null from intermediate.int_fertility_rates where vals is null
    union select record_id, null from intermediate.int_net_migration where vals is null
    union
    select null, concat(location, ' lacks the covariate ', covariate, ', for the stove forecast')
    from intermediate.int_stove_covariates inner join batch using (place_year_id) where vals is null
    union
    select record_id, concat(location, ' lacks the covariate ', covariate, ', for these drivers')
    from intermediate.int_driver_matches anti join covariates using (place_year_id, group_id, covariate)
    inner join batch using (place_year_id) where wins

- name: mortality_trends_fit_the_burden
  relations:
    - intermediate.int_forecast_matches
    - intermediate.int_driver_matches
    - intermediate.int_covariate_matches
  rule: these rows tell apart people whom the burden lumps together, or are rivals for the same people.
  mend: Give rows for whole groups of the burden, and one most specific row for each.
  query: >
    select distinct record_id, concat('the burden has ', groups.sex, ', ', groups.age) as detail
    from batch inner join intermediate.int_groups as groups using (group_id) where fault is not null

- name: mortality_trends_are_possible
  relation: intermediate.int_given_trends
  rule: these forecasts or drivers give an impossible death rate.
  mend: Check the units of the coefficients and covariates, and that a cause's trend leaves room for those under it.
  query: >
    with faults as (
      select place_year_id, group_id, cause_id, record_id, 'changes more than a thousandfold' as fault
      from batch where is_driven and trend not between 0.001 and 1000
      union all
      select place_year_id, group_id, cause_id, record_id, 'has fewer deaths than the causes under it'
      from batch inner join intermediate.int_mortality_trends using (place_year_id, group_id, cause_id)
      where step = 1 and list_min(trends) < -1e-6
    )
    select min(record_id) as record_id,
      concat(cause, ' ', fault, ', such as in ', min(concat_ws(', ', location, group_sex, age))) as detail
    from faults inner join staging.stg_causes as causes using (cause_id)
    inner join intermediate.int_projected_places using (place_year_id)
    inner join (select group_id, sex as group_sex, age from intermediate.int_groups) using (group_id)
    group by cause, fault

- name: projection_has_its_inputs
  relation: intermediate.int_projected_places
  severity: warning
  rule: the projection lacks some inputs, and assumes this in their place.
  mend: If that is not what you mean, add the table. See docs/projection.md.
  query: >
    with places as (
      select location, 'no `fertility`, so births stay as many as its youngest band implies' as assumed
      from batch anti join intermediate.int_fertility_rates using (place_year_id)
      union all
      select location, 'no `fertility` at some ages from 15 to 44, so those women have no children'
      from batch inner join intermediate.int_fertility_rates using (place_year_id) group by location
      having max(list_max(vals)) > 0 and sum(greatest(least(age_end, 45) - greatest(age_start, 15), 0)) < 30
      union all
      select location, 'no `migration`, though other places have, so nobody enters or leaves'
      from batch anti join intermediate.int_net_migration using (place_year_id)
      where exists (select 1 from staging.stg_migration)
      union all
      select distinct location, 'no `mortality_forecasts` or `mortality_drivers` for some deaths, whose rates move only with exposure'
      from batch inner join intermediate.int_burden_cells using (place_year_id)
      anti join intermediate.int_cell_trends using (place_year_id, group_id, cause_id)
      where measure = 'Deaths' and val > 0
      union all
      select distinct location, 'DALYs without their YLLs and YLDs, so the whole of them follows the trend of deaths'
      from batch inner join intermediate.int_burden_cells using (place_year_id)
      semi join intermediate.int_cell_trends using (place_year_id, group_id, cause_id) where measure = 'DALYs'
    ),
    particulates as (select unnest([risk_id, curve_risk_id]) as risk_id from staging.stg_shared_curves),
    causes as (
      select cause, if(lag_years is null, 'no row in `lags`, so a change has its whole effect in its own year',
        'no row in `lags`, so the lag built in for PM2.5 holds for other risks too') as assumed
      from intermediate.int_projected_causes inner join staging.stg_causes using (cause_id)
      where is_changed and record_id is null and (lag_years is null or cause_id in (
        select cause_id from intermediate.int_variant_pairs anti join particulates using (risk_id)
        where variant_id % 10000 != 0
      ))
    )
    select concat(min(name), if(count(*) > 1, concat(' and ', count(*) - 1, ' more'), ''), ': ', assumed) as detail
    from (select location as name, assumed from places union all select * from causes) group by assumed

- name: projected_rows_are_used
  relation: intermediate.int_projection
  severity: warning
  rule: these rows of a scenario, for a year of the projection, hold for nobody.
  mend: A more specific row holds until its own sex and age have a later one. Give every year the same bands.
  query: >
    select min(record_id) as record_id, concat(scenario, ': ', risk, ' in ', year) as detail
    from staging.stg_scenario_rows inner join batch on year > base_year and year <= last_year
    inner join staging.stg_risks using (risk_id)
    where record_id in (select record_id from intermediate.int_variant_matches)
    group by scenario, risk, year
    having not bool_or(record_id in (select record_id from intermediate.int_variant_matches where wins and record_id > 0))
