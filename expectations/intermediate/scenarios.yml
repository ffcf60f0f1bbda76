- name: scenario_fits_the_burden
  relation: intermediate.int_variant_matches
  rule: a scenario tells apart people whom the burden lumps together, or has rivals for the same people.
  mend: Give its rows and rules for whole groups of the burden, and one most specific row for each.
  query: >
    select distinct record_id, concat('the burden has ', groups.sex, ', ', groups.age) as detail
    from batch inner join intermediate.int_groups as groups using (group_id)
    semi join intermediate.int_variant_pairs using (variant_id, group_id)
    where fault is not null
    union
    select null, concat('study.yml, ', scenario, ', rule ', position, ': the burden has ', groups.sex, ', ', groups.age)
    from intermediate.int_variant_rules as rules
    inner join intermediate.int_groups as groups
      on (rules.sex = groups.sex or 'Both' in (rules.sex, groups.sex))
      and rules.age_start < groups.age_end and groups.age_start < rules.age_end
    semi join intermediate.int_variant_pairs using (variant_id, group_id)
    where rules.sex not in (groups.sex, 'Both') or rules.age_start > groups.age_start or rules.age_end < groups.age_end

- name: scenario_reaches_some_burden
  relation: intermediate.int_scenarios
  rule: part of a scenario acts on no PAF of the study.
  mend: >-
    Name a risk that has exposure and relative risks, in a place, year, sex and age that has burden.
    Only `remove` takes a parent risk. A later year needs `projection`.
  query: >
    with reached as (
      select variant_id, named_id as risk_id, group_id
      from intermediate.int_variant_risks inner join intermediate.int_pair_groups using (risk_id)
      where role != 'joint' or not is_exposed_anew
    ),
    rules as (
      select scenario, position from intermediate.int_variant_rules as rules
      inner join reached using (variant_id, risk_id) inner join intermediate.int_groups as groups using (group_id)
      where (rules.sex = groups.sex or 'Both' in (rules.sex, groups.sex))
        and rules.age_start < groups.age_end and groups.age_start < rules.age_end
    ),
    matched as (
      select scenario, risk_id from intermediate.int_variant_matches
      inner join reached using (variant_id, risk_id, group_id) inner join batch on scenario_id = variant_id // 10000
    )
    select null as record_id, concat('study.yml, ', scenario, ', rule ', position, ': ', risk) as detail
    from raw.scenario_rules anti join rules using (scenario, position)
    union all
    select min(record_id), concat(scenario, ': ', risk) from intermediate.int_scenario_rows
    anti join matched using (scenario, risk_id) inner join staging.stg_risks using (risk_id) group by scenario, risk
    union all
    select null, concat('study.yml, ', scenario, ' has no rules, and no rows in `scenarios`') from batch
    anti join raw.scenario_rules using (scenario) anti join intermediate.int_scenario_rows using (scenario)

- name: scenario_rule_suits_the_exposure
  relation: intermediate.int_variant_rules
  rule: a scenario's rule in study.yml does not suit its risk's exposure.
  mend: See docs/scenarios.md for what each rule acts on.
  query: >
    with forms as (
      select variant_id, risk_id, list(distinct category_key) as keys,
        bool_or(category_key = '' or level is not null) as has_doses
      from (
        select variant_id, risk_id, category_key, level from intermediate.int_variant_cells where origin != 'destination'
        union
        select variant_id, risk_id, category_key, level
        from (select distinct risk_id, category_key, sign(level) as level from intermediate.int_exposure_cells)
        inner join (select distinct variant_id, risk_id from batch) using (risk_id)
      ) group by all
    ),
    sharing as (
      select variant_id, curve_risk_id, bool_or(is_exposed_anew) as is_exposed_anew,
        count(distinct risk_id) > 1 as has_both
      from intermediate.int_variant_risks inner join staging.stg_shared_curves using (risk_id) group by all
    )
    select distinct concat(scenario, ', rule ', position, ': ', risk, ' ', fault) as detail from (
      select batch.*, case
        when action = 'remove' and (is_exposed_anew or has_both) and curve_risk_id not in (
          select risk_id from batch as others where others.variant_id = batch.variant_id
            and others.position = batch.position
        ) then 'shares its curves, so `remove` must be their only change, in a projection''s baseline too, or name their parent'
        when action = 'remove' then if(owner_id is null, null, 'is an indicator, and `remove` takes a risk')
        when category is null and not has_doses then 'has no mean and no levels, so name a `category`'
        when category not in keys and not exists (
          select 1 from batch as earlier where earlier.variant_id = batch.variant_id
            and earlier.risk_id = batch.risk_id and earlier.destination = batch.category
        ) then concat('has no category ', category, ', but: ', array_to_string(list_sort(keys), ', '))
        when destination not in keys and (risk_id, destination) not in (
          select (risk_id, category_key) from intermediate.int_risk_functions
        ) then concat('has no category ', destination, '. For no excess risk, leave out `to`')
      end as fault
      from batch inner join staging.stg_risks using (risk_id) left join forms using (variant_id, risk_id)
      left join staging.stg_shared_curves using (risk_id) left join sharing using (variant_id, curve_risk_id)
    ) inner join staging.stg_risks using (risk_id) where fault is not null

- name: removal_is_not_stood_for
  relation: intermediate.int_variant_rules
  rule: a `remove` would be in no total, since a risk above it has a PAF of its own that changes too.
  mend: Let `remove` name that risk, or change exposure instead. A projection's baseline counts as a change.
  query: >
    with removed as (
      select distinct variant_id, scenario, position, risk_id from batch where action = 'remove'
    ),
    parents as (
      select distinct removed.*, ancestry.ancestor_id
      from removed inner join intermediate.int_variant_pairs as own using (variant_id, risk_id)
      inner join intermediate.int_risk_ancestry as ancestry on removed.risk_id = ancestry.risk_id and distance > 0
      semi join intermediate.int_variant_pairs as above
        on own.variant_id = above.variant_id and own.group_id = above.group_id and own.cause_id = above.cause_id
        and own.paf_measure = above.paf_measure and ancestry.ancestor_id = above.risk_id
      where (removed.risk_id, ancestry.ancestor_id) not in (select (risk_id, curve_risk_id) from staging.stg_shared_curves)
    )
    select distinct concat('study.yml, ', scenario, ', rule ', position, ': ', own.risk, ' is under ', above.risk) as detail
    from parents inner join staging.stg_risks as own on parents.risk_id = own.risk_id
    inner join staging.stg_risks as above on parents.ancestor_id = above.risk_id
    where (variant_id, position, ancestor_id) not in (select (variant_id, position, risk_id) from removed)

- name: scenario_exposure_is_possible
  relation: intermediate.int_changed_exposure
  rule: a scenario leaves some people with an impossible exposure.
  mend: Correct its rows or rules. `move` keeps the sum of shares, and `scale` or a later `floor` keeps a level from 0 up.
  query: >
    select concat(scenario, ': ', risk, ' ', fault, ', such as in ', min(concat_ws(', ', location, sex, age))) as detail
    from (
      select *, case
        when count(*) over people > 1 and bool_or(category_key = '') over people then 'has a mean and categories'
        when sum(val) filter (where category_key not in ('', ' none')) over people > 1.005
          then 'has shares that sum to more than 1'
        when sd > 0 and val <= 0 then 'has a spread around a mean of 0 or less'
        when (val < 0 and val_before >= 0) or (level < 0 and level_before >= 0) then 'falls below 0'
      end as fault
      from batch window people as (partition by place_year_id, variant_id, group_id, risk_id)
    )
    inner join intermediate.int_scenarios on scenario_id = variant_id // 10000
    inner join staging.stg_risks using (risk_id) inner join intermediate.int_place_years using (place_year_id)
    inner join intermediate.int_groups using (group_id)
    where fault is not null group by scenario, risk, fault

- name: scenario_suits_the_mechanism
  relation: intermediate.int_variant_results
  rule: a scenario cannot be carried through a risk's mechanism.
  mend: Change one of the quantities that docs/scenarios.md lists for that risk, or use the rule `remove`.
  query: >
    select distinct concat(scenario, ': ', risk, ': ', message) as detail from (
      select variant_id, risk_id, message from batch where kind = 'fault'
      union all
      select variant_id, named_id, 'its mechanism does not read this year''s value of it'
      from intermediate.int_variant_risks as risks
      where is_exposed_anew
        and exists (
          select 1 from intermediate.int_variant_pairs as pairs
          where pairs.variant_id = risks.variant_id and pairs.risk_id = risks.risk_id
            and (source = 'mechanism' or named_id != risks.risk_id)
        )
        and (variant_id, named_id) not in (select (variant_id, risk_id) from batch where kind = 'changed')
        and (variant_id, named_id) not in (select (variant_id, risk_id) from intermediate.int_variant_cells)
    )
    inner join intermediate.int_scenarios on scenario_id = variant_id // 10000 inner join staging.stg_risks using (risk_id)

- name: scenario_rows_restate_the_exposure
  relation: intermediate.int_variant_cells
  severity: warning
  rule: a scenario's rows replace the whole of a group's exposure, and these leave out something that it had.
  mend: People in no category have no excess risk, and a mean without `sd` has no spread. To say so, write 0.
  query: >
    with supplied as (
      select place_year_id, variant_id, group_id, risk_id, min(record_id) as record_id, list(category_key) as keys,
        bool_and(lists_everyone) as is_whole, bool_or(category_key = '' and sd is null) as lacks_sd
      from batch where origin = 'scenario' group by all
    )
    select min(supplied.record_id) as record_id,
      concat(scenario, ': ', risk, ' has no ', if(own.sd > 0, '`sd`', 'category ' || own.category)) as detail
    from supplied inner join intermediate.int_exposure_cells as own using (place_year_id, group_id, risk_id)
    inner join intermediate.int_scenarios on scenario_id = variant_id // 10000 inner join staging.stg_risks using (risk_id)
    where (own.sd > 0 and lacks_sd) or (
      not is_whole and own.category_key not in keys and own.val > 0 and (own.shape_id, own.category_key) not in (
        select (shape_id, category_key) from intermediate.int_category_risks where is_reference
      )
    )
    group by detail
    union
    select null, concat(scenario, ': ', risk, ' has no ', message) from intermediate.int_variant_results
    inner join intermediate.int_scenarios on scenario_id = variant_id // 10000 inner join staging.stg_risks using (risk_id)
    where kind = 'dropped' and (variant_id, risk_id) not in (select (variant_id, risk_id) from batch)

- name: scenario_reaches_every_pair
  relation: intermediate.int_variant_pairs
  severity: warning
  rule: a scenario cannot reach some pairs. Their PAF is supplied, or is 1, or comes from other inputs or earlier years.
  mend: Their avoidable burden is null, and totals that include it are marked incomplete. The rule `remove` reaches them.
  query: >
    select distinct concat(scenario, ': ', risk, ' and ', cause) as detail
    from batch inner join intermediate.int_scenarios on scenario_id = variant_id // 10000
    inner join staging.stg_risks using (risk_id) inner join staging.stg_causes using (cause_id)
    where source != 'generic' and is_exposed_anew
      and (variant_id, risk_id, cause_id) not in (
        select (variant_id, batch.risk_id, cause_id) from batch inner join (
          select distinct variant_id, risk_id as paf_risk_id, cause_id from intermediate.int_variant_pafs
        ) using (variant_id, paf_risk_id, cause_id)
      )
      and (variant_id, risk_id) not in (select (variant_id, risk_id) from intermediate.int_variant_changes where kept = 0)
