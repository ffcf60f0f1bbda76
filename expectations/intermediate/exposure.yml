- name: shared_curve_has_no_exposure_of_its_own
  relation: intermediate.int_exposure_rows
  rule: this risk's exposure is given both as a whole and through the risks that share its curves.
  mend: Keep the ambient and household rows, and remove these.
  query: >
    select record_id from batch
    where risk_id in (select risk_id from intermediate.int_given_pairs where kind = 'shared')

- name: exposure_fits_the_burden
  relation: intermediate.int_exposure_matches
  rule: this exposure tells apart ages or sexes that the burden lumps together.
  mend: >-
    Give the burden in finer groups, or add exposure for exactly the burden's groups.
    Observations are modelled in the burden's ages, once `ages` under `exposure_models` takes in the whole of them.
  query: >
    select distinct record_id, concat('the burden has ', groups.sex, ', ', groups.age) as detail
    from batch semi join intermediate.int_pair_groups using (group_id, risk_id)
    inner join intermediate.int_groups as groups using (group_id)
    where fault = 'finer'

- name: one_exposure_is_most_specific
  relation: intermediate.int_exposure_matches
  rule: these exposures hold for the same people, and none is more specific than all the others.
  mend: Remove one, or add a row for the year, sex and ages where they meet.
  query: >
    select distinct record_id, concat('they meet at ', groups.sex, ', ', groups.age) as detail
    from batch inner join intermediate.int_groups as groups using (group_id)
    where fault = 'ambiguous' and (
      (group_id, risk_id) in (select (group_id, risk_id) from intermediate.int_pair_groups)
      or risk_id in (select risk_id from staging.stg_risks where owner_id is not null)
    )

- name: people_have_one_form_of_exposure
  relation: intermediate.int_exposure_cells
  rule: the same people have both a mean exposure and categories.
  mend: Keep one form, or give each its own ages.
  query: >
    select distinct record_id from batch
    window people as (partition by place_year_id, group_id, risk_id)
    qualify bool_or(category is null) over people and count(*) over people > 1

- name: matched_shares_sum_to_at_most_one
  relation: intermediate.int_exposure_cells
  rule: taken together, these rows give the same people shares that sum to more than 1.
  mend: A row with a blank year, sex or age holds wherever its category has no more specific row. Add those rows.
  query: select distinct record_id, concat('they sum to ', round(listed_share, 4)) as detail from batch where listed_share > 1.005

- name: exposure_has_a_relative_risk
  relation: intermediate.int_category_risks
  rule: this exposure has no relative risk for a pair that applies to it.
  mend: >-
    Spell categories alike in both tables, and give each a relative risk (1 for no effect).
    A curve or a log-linear risk needs a mean, or categories with a `level`.
  query: >
    select distinct cells.record_id,
      concat(if(cells.origin != 'own', 'in a scenario, ', ''), risk, ', ', coalesce('category ' || cells.category, 'a mean'), ', has none for ', cause,
        if(keys_with_risk = [], '', ', whose categories are: ' || array_to_string(keys_with_risk, ', '))) as detail
    from batch
    inner join intermediate.int_all_exposure_cells as cells using (shape_id, risk_id, category_key)
    inner join staging.stg_risks using (risk_id) inner join staging.stg_causes using (cause_id)
    where function_id is null and not is_reference and cells.origin is distinct from 'own'

- name: shared_curve_exposures_have_their_form
  relation: intermediate.int_category_risks
  rule: these exposures cannot be read together off a shared curve.
  mend: >-
    Give household exposure as a category's share, with its excess over ambient as `level`.
    Beside it, give ambient exposure as a mean, or as bands whose shares sum to 1.
  query: >
    select distinct cells.record_id from batch
    inner join intermediate.int_all_exposure_cells as cells using (shape_id, category_key)
    where (role = 'excess' and (category_key = '' or cells.level < 0))
      or (role = 'base' and not batch.lists_everyone
        and exists (select 1 from intermediate.int_pair_groups where role = 'excess'))

- name: ensemble_weights_fit_the_burden
  relation: intermediate.int_ensemble_matches
  rule: these ensemble weights are by sex, but the burden is for both sexes together.
  mend: Add weights with a blank `sex`.
  query: select distinct unnest(record_ids) as record_id from batch where fault is not null

- name: exposure_is_not_missing
  relation: intermediate.int_missing_exposure
  severity: warning
  rule: exposure is missing where a pair applies.
  mend: Those PAFs are null, and totals that include them are marked incomplete. Add the exposure, with 0 for none.
  query: >
    select concat(risk, ' (' || category || ')', ' in ', count(distinct location), ' place(s), such as ',
      min(concat_ws(', ', location, year, sex, age))) as detail
    from batch inner join staging.stg_risks using (risk_id)
    inner join intermediate.int_place_years using (place_year_id)
    inner join intermediate.int_groups using (group_id)
    group by risk, category

- name: exposure_is_used
  relation: intermediate.int_exposure_rows
  severity: warning
  rule: some risks have exposure, but no relative risk for any cause and age with burden.
  mend: They are in no total. Add their rows to a `relative_risks` table.
  query: >
    select distinct risk as detail from batch inner join staging.stg_risks using (risk_id)
    where exists (select 1 from intermediate.int_groups)
      and risk_id not in (select risk_id from intermediate.int_pair_groups where role != 'supplied')
      and risk_id not in (select risk_id from intermediate.int_derived_pafs)
      and owner_id is null
      and not exists (
        select 1 from raw.wiring as wiring
        where wiring.source = stg_risks.risk and wiring.risk != stg_risks.risk
          and wiring.risk in (select risk from staging.stg_risks semi join intermediate.int_derived_pafs using (risk_id))
      )

- name: relative_risk_categories_have_exposure
  relation: intermediate.int_function_matches
  severity: warning
  rule: some categories have a relative risk, but no exposure anywhere. Nobody is taken to be in them.
  mend: Add their shares if anyone is.
  query: >
    select distinct record_ids[1] as record_id, concat(risk, ': ', batch.category_key) as detail
    from batch inner join intermediate.int_risk_functions using (function_id)
    inner join staging.stg_risks as risks on batch.risk_id = risks.risk_id
    where wins and batch.category_key != '' and vals[1] != 1
      and (record_ids[1] is not null or batch.risk_id not in (select risk_id from staging.stg_shared_curves))
      and batch.risk_id in (select risk_id from intermediate.int_exposure_cells)
      and (batch.risk_id, batch.cause_id) not in (select (risk_id, cause_id) from intermediate.int_derived_pafs)
      and (batch.risk_id, batch.category_key) not in (select (risk_id, category_key) from intermediate.int_exposure_cells)

# `improved` water, in the usual split into two, is mostly piped. The built-in category of that name is not.
- name: built_in_categories_mean_the_same
  relation: intermediate.int_exposure_cells
  rule: these shares hold everyone, but leave out the category that the built-in relative risks are measured against.
  mend: Use the categories as docs/seeds.md defines them, with 0 for the reference if nobody is in it.
  query: >
    with built_in as (
      select risk_id, list(distinct category_key) filter (where val = 1 and lower is null) as reference_keys
      from staging.stg_relative_risks
      where record_id is null and category is not null
        and (risk_id, cause_id) in (select (risk_id, given_cause_id) from intermediate.int_pairs)
        and risk_id not in (select risk_id from staging.stg_shared_curves)
      group by risk_id having count(distinct category_key) > 2
    )
    select min(record_id) as record_id, concat(risk, ' has no ', any_value(reference_keys[1])) as detail
    from batch inner join built_in using (risk_id) inner join staging.stg_risks using (risk_id)
    group by risk
    having bool_and(lists_everyone) and count(*) filter (where list_contains(reference_keys, category_key)) = 0
