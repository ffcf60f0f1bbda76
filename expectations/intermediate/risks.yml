- name: pair_has_one_source
  relation: intermediate.int_given_pairs
  rule: a pair has two sources for its PAF.
  mend: Give it relative risks or supplied PAFs, not both. Give PM2.5 curves once, under Particulate matter pollution.
  query: >
    select record_id, concat(risk, ' and ', cause) as detail
    from (
      select risk_id, cause_id, record_id from batch
      union all
      select shared.risk_id, batch.cause_id, batch.record_id
      from batch inner join staging.stg_shared_curves as shared on batch.risk_id = shared.curve_risk_id
      where batch.kind = 'shared'
    )
    inner join staging.stg_risks using (risk_id) inner join staging.stg_causes using (cause_id)
    qualify count(*) over (partition by risk_id, cause_id) > 1

- name: pair_is_computed_once
  relation: intermediate.int_pair_groups
  rule: a risk has a PAF of its own and one from a shared curve, through a cause and a cause above it.
  mend: Give its relative risks for that cause in one way.
  query: >
    select distinct concat(risk, ' and ', cause) as detail
    from batch inner join staging.stg_risks using (risk_id) inner join staging.stg_causes using (cause_id)
    qualify count(*) over (partition by group_id, cause_id, paf_measure, risk_id) > 1

- name: shared_curve_has_no_exposure_of_its_own
  relation: intermediate.int_exposure_rows
  rule: this risk's exposure is given both as a whole and through the risks that share its curves.
  mend: Keep the ambient and household rows, and remove these.
  query: >
    select record_id from batch
    where risk_id in (select risk_id from intermediate.int_given_pairs where kind = 'shared')

- name: relative_risks_fit_the_burden
  relation: intermediate.int_function_matches
  rule: these relative risks tell apart ages or sexes that the burden lumps together.
  mend: >-
    Give the burden in finer groups, or add relative risks for exactly the burden's groups.
    Your rows replace the whole of a pair that is built in or from IHME's tables, so give all its ages.
    To use none that is built in, set `built_in_relative_risks: false` in study.yml.
  query: >
    select distinct record_ids[1] as record_id, concat(risk, ': the burden has ', groups.sex, ', ', groups.age) as detail
    from batch inner join staging.stg_risks using (risk_id) inner join intermediate.int_risk_functions using (function_id)
    inner join intermediate.int_groups as groups using (group_id)
    where fault = 'finer' and has_burden

- name: one_relative_risk_is_most_specific
  relation: intermediate.int_function_matches
  rule: these relative risks hold for the same people, and none is more specific than all the others.
  mend: Remove one, or add a row for the sex, ages and measure where they meet.
  query: >
    select distinct record_ids[1] as record_id, concat('they meet at ', groups.sex, ', ', groups.age) as detail
    from batch inner join intermediate.int_risk_functions using (function_id)
    inner join intermediate.int_groups as groups using (group_id)
    where fault = 'ambiguous'

- name: dalys_need_not_be_split
  relation: intermediate.int_pairs
  rule: this pair's values differ by measure, but its cause's DALYs are not split into YLLs and YLDs.
  mend: Supply the cause's YLLs and YLDs, or add rows with the measure DALYs.
  query: >
    select record_id, concat(risk, ' and ', cause) as detail
    from batch inner join staging.stg_risks using (risk_id) inner join staging.stg_causes using (cause_id)
    where scopes != ['all'] and not list_contains(scopes, 'DALYs')
      and cause_id in (select cause_id from intermediate.int_outcome_groups where measure = 'DALYs' and has_burden)

- name: supplied_pafs_fit_the_burden
  relation: intermediate.int_supplied_paf_matches
  rule: these PAFs are finer than the burden, or several hold for the same people and none is the most specific.
  mend: Add a row for exactly the burden's group.
  query: >
    select distinct record_id, concat('the burden has ', groups.sex, ', ', groups.age) as detail
    from batch inner join intermediate.int_groups as groups using (group_id)
    where fault is not null and has_burden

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

- name: curves_have_a_tmrel
  relation: intermediate.int_category_risks
  rule: a curve or a log-linear risk has no TMREL, the exposure that it is measured from.
  mend: >-
    Add a row to a `tmrel` table (risk, lower, upper) that covers the burden's sexes and ages.
    Under `tmrel_from_minimum`, a risk needs burden of that `measure`, and a curve or `within`.
  query: >
    select distinct record_ids[1] as record_id, risks.risk as detail
    from batch
    anti join intermediate.int_tmrels as tmrels
      on batch.curve_risk_id = tmrels.risk_id and batch.group_id = tmrels.group_id
    inner join intermediate.int_risk_functions using (function_id)
    inner join staging.stg_risks as risks on batch.curve_risk_id = risks.risk_id
    where function_id = dose_function_id

- name: tmrels_fit_the_burden
  relation: intermediate.int_tmrel_matches
  rule: these TMRELs are finer than the burden, or several hold for the same people and none is the most specific.
  mend: Add a row to a `tmrel` table for exactly the burden's group.
  query: >
    select distinct record_id, concat(risk, ' at ', groups.sex, ', ', groups.age) as detail
    from batch inner join intermediate.int_groups as groups using (group_id)
    inner join staging.stg_risks using (risk_id)
    where fault is not null

- name: ensemble_weights_fit_the_burden
  relation: intermediate.int_ensemble_matches
  rule: these ensemble weights are by sex, but the burden is for both sexes together.
  mend: Add weights with a blank `sex`.
  query: select distinct unnest(record_ids) as record_id from batch where fault is not null

- name: log_linear_risks_are_plausible
  relation: intermediate.int_dose_ranges
  rule: at this exposure a log-linear risk gives a relative risk above a million, or below a millionth.
  mend: Check that the exposure, its `sd`, the TMREL and `per` are in the same unit.
  query: >
    select distinct highest_record_id as record_id, function_record_id as rival_record_id, risk as detail
    from batch inner join staging.stg_risks using (risk_id)
    where abs(ln_rr_at_extreme) > ln(1e6) or abs(ln_rr_in_tail) > 75

- name: exposure_is_on_the_curve
  relation: intermediate.int_dose_ranges
  severity: warning
  rule: some exposure, or a TMREL, lies past the end of a curve, where the curve is taken as flat.
  mend: Check the units, or extend the curve.
  query: >
    select distinct function_record_id as record_id,
      concat(risk, ': the curve runs from ', first_level, ' to ', last_level) as detail
    from batch inner join staging.stg_risks using (risk_id)
    where lowest_counted < first_level or highest_counted > last_level

- name: log_linear_risks_rise_on_the_harmful_side
  relation: intermediate.int_dose_ranges
  severity: warning
  rule: these risks fall as exposure moves to its harmful side, so their PAFs are negative.
  mend: "`val` is the risk for each `per` units more. For a risk per units less, make `per` negative."
  query: >
    select distinct function_record_id as record_id, concat(risk, ' and ', cause) as detail
    from batch inner join staging.stg_risks using (risk_id) inner join staging.stg_causes using (cause_id)
    where ln_rr_at_extreme < 0 and harmful != 'both'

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

- name: pafs_of_one_are_kept
  relation: intermediate.int_pairs
  severity: warning
  rule: some causes that are wholly due to a risk take the PAF that is given for a cause above them, in place of 1.
  mend: Give that pair for the other causes one by one, or give these causes a PAF of 1 in `pafs`.
  query: >
    select record_id, concat(risk, ' and ', cause) as detail
    from batch inner join staging.stg_risks using (risk_id) inner join staging.stg_causes using (cause_id)
    semi join reference.pafs_of_one using (risk, cause)
    anti join intermediate.int_derived_pafs using (risk_id, cause_id)
    where record_id is not null and given_cause_id != cause_id

- name: wider_pairs_are_not_shut_out
  relation: intermediate.int_pairs
  severity: warning
  rule: these rows leave out some people or measures, to whom the pair of a cause above theirs then does not apply.
  mend: Add rows for them, with a relative risk of 1 or a PAF of 0 for no effect.
  query: >
    with wider as (
      select risk_id, cause_id as ancestor_id, sex, age_start, age_end, measure as scope from intermediate.int_relative_risks
      union select risk_id, cause_id, sex, age_start, age_end, measure from staging.stg_pafs
    ),
    applied as (
      select group_id, cause_id, paf_measure, risk_id from intermediate.int_pair_groups
      union select group_id, cause_id, paf_measure, risk_id from intermediate.int_function_matches
    ),
    reached as (
      select batch.record_id, batch.risk_id, batch.cause_id, outcomes.group_id, outcomes.paf_measure,
        concat_ws(', ', groups.sex, groups.age, outcomes.measure) as people
      from batch
      inner join intermediate.int_cause_ancestry as ancestry on batch.given_cause_id = ancestry.cause_id and distance > 0
      inner join wider on batch.risk_id = wider.risk_id and ancestry.ancestor_id = wider.ancestor_id
      inner join intermediate.int_measure_scopes as scopes on wider.scope = scopes.scope
      inner join intermediate.int_outcome_groups as outcomes
        on batch.cause_id = outcomes.cause_id and scopes.measure = outcomes.measure
      inner join intermediate.int_groups as groups on outcomes.group_id = groups.group_id
      where batch.record_id is not null and has_burden and wider.sex in (groups.sex, 'Both')
        and wider.age_start <= groups.age_start and groups.age_end <= wider.age_end
    )
    select record_id, concat(risk, ' and ', cause, ', such as for ', min(people)) as detail
    from reached anti join applied using (group_id, cause_id, paf_measure, risk_id)
    inner join (select risk_id, risk from staging.stg_risks) using (risk_id)
    inner join (select cause_id, cause from staging.stg_causes) using (cause_id)
    group by record_id, risk, cause

- name: supplied_pafs_are_not_missing
  relation: intermediate.int_pair_groups
  severity: warning
  rule: some pairs have supplied PAFs for only some of the study's places and years.
  mend: The others are null, and totals that include them are marked incomplete. Add their rows to `pafs`.
  query: >
    select concat(risk, ' and ', cause, ', such as in ', min(concat(location, ', ', year))) as detail
    from (from batch anti join intermediate.int_derived_pafs using (group_id, cause_id, risk_id) where role = 'supplied')
    inner join intermediate.int_burden_cells using (group_id, cause_id)
    anti join intermediate.int_supplied_pafs using (place_year_id, group_id, cause_id, risk_id)
    inner join intermediate.int_place_years using (place_year_id)
    inner join staging.stg_risks using (risk_id) inner join staging.stg_causes using (cause_id)
    group by risk, cause

- name: mechanisms_are_not_displaced
  relation: staging.stg_pafs
  severity: warning
  rule: these PAFs take the place of their pair's mechanism, in every place and at every age.
  mend: Give the pair's PAFs wherever it applies, or remove them and leave it to the mechanism.
  query: >
    select min(record_id) as record_id, concat(risk, ' and ', causes.cause) as detail
    from batch inner join staging.stg_risks using (risk_id) inner join staging.stg_causes as causes using (cause_id)
    where record_id is not null and (risk, cause_id) in (
      select (wiring.risk, ancestry.cause_id)
      from raw.wiring as wiring inner join staging.stg_causes as wired using (cause)
      inner join intermediate.int_cause_ancestry as ancestry on wired.cause_id = ancestry.ancestor_id
      where slot in ('outcome', 'injury', 'share', 'cause')
    )
    group by risk, causes.cause

- name: mediation_reaches_the_burden
  relation: staging.stg_mediation
  severity: warning
  rule: some pairs have no mediation factors, though causes under theirs do.
  mend: The joint PAFs may be too high. Add factors for the wider cause to a `mediation` table.
  query: >
    select distinct concat(risks.risk, ' and ', causes.cause) as detail
    from batch
    inner join intermediate.int_cause_ancestry as ancestry on batch.cause_id = ancestry.cause_id and distance > 0
    inner join intermediate.int_pairs as pairs
      on batch.risk_id = pairs.risk_id and ancestry.ancestor_id = pairs.cause_id
    semi join intermediate.int_pairs as mediators
      on batch.mediator_id = mediators.risk_id and pairs.cause_id = mediators.cause_id
    anti join intermediate.int_mediation_matches as applied
      on pairs.risk_id = applied.risk_id and pairs.cause_id = applied.cause_id
    inner join staging.stg_risks as risks on pairs.risk_id = risks.risk_id
    inner join staging.stg_causes as causes on pairs.cause_id = causes.cause_id

- name: mediated_risk_is_not_stood_for
  relation: intermediate.int_mediation_matches
  severity: warning
  rule: these factors are not applied above the risk's parent, which has a PAF of its own that stands for it.
  mend: Give the factors for that parent. For ambient or household PM2.5, that is Particulate matter pollution.
  query: >
    select distinct batch.record_id, concat(risk, ' and ', cause) as detail
    from batch
    inner join intermediate.int_risk_ancestry as ancestry on batch.risk_id = ancestry.risk_id and distance > 0
    semi join intermediate.int_pair_groups as parents
      on ancestry.ancestor_id = parents.risk_id and batch.cause_id = parents.cause_id
    inner join staging.stg_risks as risks on batch.risk_id = risks.risk_id
    inner join staging.stg_causes as causes on batch.cause_id = causes.cause_id

- name: mediated_risk_has_a_paf_of_its_own
  relation: staging.stg_mediation
  rule: these factors are for a parent risk, whose PAF comes from the risks under it.
  mend: Give a factor for each of those risks.
  query: >
    select distinct batch.record_id from batch
    inner join intermediate.int_risk_ancestry as ancestry on batch.risk_id = ancestry.ancestor_id and distance > 0
    semi join intermediate.int_pair_groups as pairs on ancestry.risk_id = pairs.risk_id
    where not is_built_in and batch.risk_id not in (select risk_id from intermediate.int_pair_groups)

# A mechanism that gives a parent's PAF has taken its children into account.
- name: risks_are_not_stood_for
  relation: intermediate.int_pair_groups
  severity: warning
  rule: some risks are under one that has a PAF of its own for the same cause, so they are in no total above them.
  mend: Remove the parent's own PAF if it does not include them, or give them another parent.
  query: >
    select distinct concat(risk, ' and ', cause) as detail
    from batch
    inner join intermediate.int_risk_ancestry as ancestry on batch.risk_id = ancestry.risk_id and distance > 0
    semi join batch as parents
      on ancestry.ancestor_id = parents.risk_id and batch.group_id = parents.group_id
      and batch.cause_id = parents.cause_id and batch.curve_risk_id != parents.risk_id
    inner join staging.stg_risks as risks on batch.risk_id = risks.risk_id
    inner join staging.stg_causes as causes on batch.cause_id = causes.cause_id
    where (ancestry.ancestor_id, batch.cause_id) not in (select (risk_id, cause_id) from intermediate.int_derived_pafs)

- name: dalys_value_is_not_half_replaced
  relation: intermediate.int_pairs
  rule: this pair has values for DALYs and for only one of their two parts, but its DALYs are YLLs + YLDs.
  mend: Give values for both YLLs and YLDs, or for neither.
  query: >
    select distinct record_id from batch
    where list_contains(scopes, 'DALYs')
      and list_has_any(scopes, ['YLLs', 'mortality']) != list_has_any(scopes, ['YLDs', 'morbidity'])
      and cause_id in (
        select cause_id from intermediate.int_burden_series where in_dalys
        group by cause_id having count(distinct measure) = 2
      )
