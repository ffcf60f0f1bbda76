# Sound inputs always pass these. A failure is burdenhouse's own, and keeps a wrong number from being published.

- name: sevs_lie_between_0_and_1
  relation: intermediate.int_summary_exposure
  rule: some summary exposure values are outside 0 to 1, have their bounds reversed, or are missing without a flag.
  mend: &our_fault Look for an extreme input for these risks. If there is none, report this as a fault of burdenhouse.
  query: >
    select distinct risk as detail from batch inner join staging.stg_risks using (risk_id)
    where least(sev, sev_lower) < 0 or greatest(sev, sev_upper) > 1 or sev_lower > sev_upper
      or (sev is null and not (lacks_exposure or lacks_population))

# The view holds every two years of every place, so only those of one place and one parent are checked.
- name: decomposition_sums_to_the_change
  relation: intermediate.int_decomposition
  rule: the parts of some decompositions do not sum to the change in attributable burden.
  mend: *our_fault
  query: >
    select distinct concat_ws(', ', location, measure, risk) as detail
    from (select * from batch where is_checked) as parts
    inner join (
      select pairs.location, int_targets.sex, risk, cause, measure::varchar as measure,
        sum(if(is_later, number, -number)) as expected, sum(abs(number)) as size
      from intermediate.int_attributable_totals
      inner join intermediate.int_year_pairs as pairs using (place_year_id)
      inner join intermediate.int_targets using (target_id)
      inner join staging.stg_risks using (risk_id)
      inner join staging.stg_causes using (cause_id)
      where scenario_id = 0 and is_checked and age = 'All ages'
      group by all having count(number) = 2
    ) using (location, sex, risk, cause, measure)
    where not coalesce(
      abs(population_growth + population_ageing + exposure + risk_deleted_rate + unexplained - expected)
      <= 1e-4 * size + 1e-6, false
    )
