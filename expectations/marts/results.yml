# Sound inputs always pass these. A failure is burdenhouse's own, and keeps a wrong number from being published.

- name: estimates_are_sound
  relation: intermediate.int_attributable_totals
  rule: some estimates are not finite, have their bounds reversed, have a PAF above 1, or are missing without a flag.
  mend: &our_fault Look for an extreme input for these risks. If there is none, report this as a fault of burdenhouse.
  query: >
    select distinct concat(risk, ' and ', cause) as detail
    from batch inner join staging.stg_risks using (risk_id) inner join staging.stg_causes using (cause_id)
    where not isfinite(coalesce(number, 0) + burden + coalesce(number_lower + number_upper + paf_lower + paf_upper, 0))
      or number_lower > number_upper or paf_lower > paf_upper or number > 1.0001 * burden or paf_upper > 1.0001
      or (number is null and not lacks_exposure)

- name: totals_equal_their_parts
  relation: marts.attributable_burden
  rule: some all-age, both-sex totals differ from the sum of their ages and sexes.
  mend: *our_fault
  query: >
    select concat_ws(', ', location, year, measure, risk) as detail
    from (
      select location, year, measure, risk, sum(number) as total, sum(abs(number)) as size,
        bool_or(coalesce(lacks, '') like '%ages%') as lacks_ages
      from batch where cause_level = 0 and number is not null
      group by location, year, measure, risk, sex = 'Both', age = 'All ages'
    )
    group by location, year, measure, risk
    having not bool_or(lacks_ages) and max(total) - min(total) > 1e-5 * max(size)

- name: all_burden_is_accounted_for
  relation: marts.attributable_burden
  rule: the burden that a place's PAFs divide by differs from the burden that was supplied for it.
  mend: *our_fault
  query: >
    select concat_ws(', ', location, year, measure) as detail
    from (
      select location, year, measure, total_burden from batch
      where sex = 'Both' and age = 'All ages' and cause_level = 0 and risk_level = 0
    )
    inner join (
      select places.location, places.year, measure, sum(val) as supplied
      from (
        select place_year_id as part_id, unnest(if(in_dalys, [measure, 'DALYs'], [measure])) as measure, val
        from intermediate.int_disjoint_cells
      ) inner join intermediate.int_place_rollups as rollups using (part_id)
      inner join intermediate.int_place_years as places using (place_year_id)
      group by all
    ) using (location, year, measure)
    where abs(total_burden - supplied) > 1e-4 * supplied
