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
