- name: fracture_shares_fit_the_burden
  relation: intermediate.int_fracture_share_matches
  rule: these shares are finer than the burden, or several hold for the same people and none is the most specific.
  mend: Add a row for exactly the burden's group.
  query: >
    select distinct record_id, concat('the burden has ', groups.sex, ', ', groups.age) as detail
    from batch inner join intermediate.int_groups as groups using (group_id)
    where fault is not null and has_burden

- name: fracture_shares_sum_to_at_most_one
  relation: intermediate.int_fracture_share_matches
  rule: the fractures' shares of one cause's burden sum to more than 1.
  mend: Give each as a share of all of the cause's burden, counting a person with both fractures once.
  query: >
    select distinct record_id from batch where wins
    qualify sum(val) over (partition by place_year_id, group_id, cause_id, paf_measure) > 1.005

- name: fracture_risks_fit_the_burden
  relation: intermediate.int_fracture_cells
  rule: these relative risks of fracture tell apart ages or sexes that the burden lumps together.
  mend: Give the burden in finer groups, or add relative risks for exactly the burden's groups.
  query: >
    select distinct risks.record_ids[1] as record_id, concat('the burden has ', groups.sex, ', ', groups.age) as detail
    from intermediate.int_risk_functions as risks
    inner join intermediate.int_groups as groups
      on risks.age_start < groups.age_end and groups.age_start < risks.age_end
      and (risks.sex = groups.sex or 'Both' in (risks.sex, groups.sex))
    where groups.group_id in (select group_id from batch) and risks.cause_id in (
      select cause_id from staging.stg_causes where cause in (select cause from raw.wiring where slot = 'fracture')
    )
    qualify not bool_or(
      risks.sex in (groups.sex, 'Both') and risks.age_start <= groups.age_start and groups.age_end <= risks.age_end
    ) over (partition by risks.risk_id, risks.cause_id, risks.category_key, groups.group_id)

- name: sub_causes_are_all_there
  relation: intermediate.int_sub_causes
  severity: warning
  rule: a parent cause's PAF is shared among its children, but neither it nor all of them have burden.
  mend: The PAFs of those that are not wholly due to the risk are too low. Add the parent's burden, or the children's.
  query: >
    select distinct concat(parents.cause, ' lacks ', siblings.cause) as detail
    from batch
    inner join intermediate.int_burden_series as series using (cause_id)
    inner join staging.stg_causes as wholes on batch.cause_id = wholes.cause_id
    inner join staging.stg_causes as parents on batch.parent_id = parents.cause_id
    inner join staging.stg_causes as siblings
      on batch.parent_id = siblings.parent_id and siblings.yld_age_end > wholes.yld_age_start
    where is_whole and not exists (
      select 1 from intermediate.int_burden_series as given
      inner join intermediate.int_cause_ancestry as ancestry using (cause_id)
      where given.place_year_id = series.place_year_id and given.measure = series.measure
        and (given.cause_id = parents.cause_id or ancestry.ancestor_id = siblings.cause_id)
    )
