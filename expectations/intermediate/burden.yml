- name: burden_meets_exposure
  relation: raw.burden
  rule: no place and year has both burden and exposure.
  mend: Check the places and years of both tables, their measures, and `years` in study.yml.
  query: >
    select concat('burden has ', count(distinct location), ' place(s), such as ', min(location), ', for ',
      min(year), ' to ', max(year)) as detail
    from (
      select location, year from batch
      union all select location, year from raw.deaths_by_code union all select location, year from raw.prevalence
    )
    having count(*) > 0
      and exists (select 1 from raw.exposed union all select 1 from raw.exposure_models)
      and not exists (select 1 from staging.stg_place_years)

- name: years_have_burden
  relation: staging.stg_settings
  rule: study.yml asks for years that have no burden.
  mend: Add their burden, or take them out of `years`.
  query: >
    select year::varchar as detail from (select unnest(years) as year from batch)
    where exists (select 1 from staging.stg_place_years) and year not in (select year from staging.stg_place_years)

- name: burden_is_not_only_percent
  relation: staging.stg_burden
  rule: this burden is given only as Percent, which holds no count.
  mend: Download it as Number or Rate.
  query: >
    select record_id from batch
    semi join (select * from intermediate.int_place_years where is_computed) using (place_year_id)
    anti join intermediate.int_series using (place_year_id, cause_id, measure)
    where metric = 'Percent'

- name: rates_have_population
  relation: intermediate.int_burden_terms
  rule: these rates have no population to turn them into counts.
  mend: >-
    Add population for these places, years, sexes and ages, or download Number beside Rate.
    Modelled prevalence needs it at all ages, up to an open band.
  query: >
    select record_id, concat_ws(', ', location, year, derived_from || ' of ' || cause) as detail
    from batch inner join intermediate.int_place_years using (place_year_id)
    inner join staging.stg_causes using (cause_id)
    where val is null and (not is_remainder or sign = -1) and derived_from is distinct from 'life table'

- name: bands_do_not_cross
  relation: intermediate.int_tilings
  rule: these rows overlap other rows of the same cause in part, so their burden can be neither added nor left out.
  mend: Give bands that do not overlap. Both ends of a band count, so 25-29 is followed by 30-34.
  query: >
    select burden.record_id from batch
    inner join intermediate.int_burden_series as series on batch.pattern_id = series.pattern_id
    inner join intermediate.int_burden_rows as burden
      on series.place_year_id = burden.place_year_id and series.cause_id = burden.cause_id
      and series.measure = burden.measure and batch.band_id = burden.band_id
    where batch.role = 'crossing'

- name: ages_fit_inside_their_total
  relation: intermediate.int_burden_terms
  rule: the finer ages inside this row's band add up to more than the row.
  mend: Take both from one source, or remove the wide row.
  query: >
    select max(record_id) filter (where sign = 1) as record_id from batch where is_remainder
    group by place_year_id, cause_id, measure, sex, age_start, age_end
    having sum(sign * val) < -0.01 * sum(val) filter (where sign = 1) - coalesce(max(years_per_death), 1)

- name: unused_totals_agree_with_their_parts
  relation: intermediate.int_burden_rows
  severity: warning
  rule: these totals are set aside for the finer rows inside them, which add up to over 2% more or less.
  mend: If the totals hold deaths of unknown age or sex, share those out among the finer rows.
  query: >
    select totals.record_id, concat(round(totals.val, 1), ' against ', round(sum(parts.val), 1)) as detail
    from (
      select * from batch anti join intermediate.int_burden_terms using (record_id) where metric = 'Number'
    ) as totals
    inner join intermediate.int_supplied_cells as parts
      on totals.place_year_id = parts.place_year_id and totals.cause_id = parts.cause_id
      and totals.measure = parts.measure and (totals.sex = parts.sex or 'Both' in (totals.sex, parts.sex))
      and totals.age_start < parts.age_end and parts.age_start < totals.age_end
    group by totals.record_id, totals.val
    having abs(sum(parts.val) - totals.val) > 0.02 * totals.val + 0.5
      and bool_and(totals.sex in (parts.sex, 'Both')
        and totals.age_start <= parts.age_start and parts.age_end <= totals.age_end)

- name: all_age_intervals_can_be_matched
  relation: intermediate.int_all_age_intervals
  severity: warning
  rule: no correlation between the finer rows' intervals adds up to within 15% of these all-age intervals.
  mend: The nearest is used. Take both from one source, and give the finer rows intervals if they have none.
  query: select record_id from batch where if_shared < 0.85 * width or if_independent > 1.15 * width

- name: causes_fit_inside_their_parent
  relation: intermediate.int_cause_overlaps
  rule: the causes under this row's cause add up to more than the row.
  mend: Take both from one source, or remove the parent cause's rows.
  query: >
    select record_id, concat(round(parts_val, 1), ' against ', round(val, 1),
      ' (' || measure || ' of ' || cause || ', from ' || derived_from || ')') as detail
    from (
      select whole_cell_id as cell_id, sum(part_val) as parts_val from batch group by whole_cell_id, whole_val
      having bool_and(fits) and sum(part_val) > 1.01 * whole_val + 1
    )
    inner join intermediate.int_supplied_cells using (cell_id)
    inner join (select cause_id, cause from staging.stg_causes) using (cause_id)
    where parts_val > 1.01 * val + coalesce(years_per_death, 1)

- name: causes_are_no_coarser_than_their_parent
  relation: intermediate.int_cause_overlaps
  rule: this cause is given for wider ages or sexes than a cause above it, so it cannot be taken out of that one.
  mend: Give both by the same ages and sexes, or remove the parent cause's rows.
  # Modelled prevalence has no row to name.
  query: >
    select distinct part_record_id as record_id,
      if(part_record_id is null, concat('modelled prevalence gives the YLDs of a cause under ', cause), null) as detail
    from batch inner join intermediate.int_burden_terms on whole_cell_id = cell_id
    inner join (select cause_id, cause from staging.stg_causes) using (cause_id)
    where not fits

- name: deaths_do_not_outnumber_people
  relation: intermediate.int_supplied_cells
  rule: there are more deaths than people.
  mend: Check that population is in people, not thousands, and that `metric` is right.
  # Newborns and the very old pass through their bands in under a year, so their rates can pass 1.
  query: >
    select batch.record_id, people.record_id as rival_record_id from batch
    inner join intermediate.int_population_rows as people using (place_year_id, sex, age_start, age_end)
    where measure = 'Deaths' and age_end >= 1 and age_start < 90 and batch.val > people.val + 5

- name: population_is_not_negative
  relation: intermediate.int_population_cells
  rule: the finer ages inside a population row add up to more than the row.
  mend: Take both from one source, or remove the wide row.
  query: select unnest(record_ids) as record_id from batch where origin = 'supplied' and val < 0

- name: populations_agree
  relation: intermediate.int_population_rows
  severity: warning
  rule: this population differs by more than 5% from the one that the burden's Number and Rate imply.
  mend: It is used all the same. Check that both are from the same round and in the same unit.
  query: >
    select batch.record_id from batch
    inner join intermediate.int_population_rows as implied using (place_year_id, band_id)
    where batch.origin = 'supplied' and implied.origin = 'implied' and abs(batch.val / implied.val - 1) > 0.05

- name: totals_have_population
  relation: intermediate.int_place_years
  severity: warning
  rule: some totals have no rate, because the population of some of their ages or sexes is not known.
  mend: Add a population table that covers all ages, up to an open band such as 95+.
  query: >
    select distinct concat_ws(', ', location, year) as detail
    from batch cross join intermediate.int_targets
    left join intermediate.int_reported_population using (place_year_id, sex, age_start, age_end)
    where is_computed and (population is null
      or (is_standardised and (place_year_id, target_id) not in (
        select (place_year_id, target_id) from intermediate.int_target_weights
      ) and sex in (
        select unnest([sex, 'Both']) from intermediate.int_groups
        where age != 'All ages' and group_id in (select group_id from intermediate.int_pair_groups)
      )))

- name: parts_hold_their_places_people
  relation: intermediate.int_reported_population
  severity: warning
  rule: this place is summed from the places under it, whose population differs from its own by more than 5%.
  mend: If some of its parts are not in the study, list them in `locations` too, and its totals will say so.
  query: >
    select supplied.record_id, places.location as detail
    from batch inner join intermediate.int_place_years as places using (place_year_id)
    inner join raw.population as supplied using (location, year, sex, age_start, age_end)
    where not is_computed and not lacks_places and set_aside is null and abs(population - val) > 0.05 * val

- name: places_are_sums_of_their_parts
  relation: intermediate.int_place_years
  severity: warning
  rule: some places are computed from their own rows, so they need not equal the sum of the places under them.
  mend: To have one summed instead, remove its own exposure.
  query: >
    select distinct parents.location as detail
    from batch inner join intermediate.int_location_ancestry as ancestry using (location_id)
    inner join batch as parents on ancestry.ancestor_id = parents.location_id and batch.year = parents.year
    where distance > 0 and parents.is_computed

- name: burden_covers_all_ages
  relation: intermediate.int_burden_gaps
  severity: warning
  rule: some causes have no burden, or only in one lump, for some ages or sexes that can have them.
  mend: Totals that include those are marked incomplete. Add the rows, with 0 where there is no burden.
  query: >
    select concat(cause, ' (', string_agg(distinct measure, ', ' order by measure), '): ',
      coalesce(array_to_string(list_sort(list(distinct age) filter (where age_end - age_start < 125))[1 : 6], ', '),
      'outside the reported ages')) as detail
    from batch inner join staging.stg_causes using (cause_id)
    inner join (select * exclude (sex) from intermediate.int_targets) using (target_id)
    where gap = 'ages' group by cause

- name: pairs_have_burden
  relation: intermediate.int_burden_gaps
  severity: warning
  rule: some causes that have a relative risk or a PAF have no burden of their own.
  mend: Totals that include them are marked incomplete. Add their burden, or remove the pairs.
  query: >
    select concat(cause, ' (', string_agg(distinct measure, ', ' order by measure), ')') as detail
    from batch inner join staging.stg_causes using (cause_id) where gap = 'pair' group by cause

- name: places_have_both_tables
  relation: staging.stg_place_years
  severity: warning
  rule: some places are left out, because they have only burden or only exposure.
  mend: Nothing is needed if the study is not about them.
  query: >
    select concat(location, ' has no ', lacking) as detail
    from (
      select distinct location, 'exposure' as lacking from staging.stg_burdened_places
      union select location, 'burden' from raw.exposure where set_aside is null
    )
    where location not in (select location from batch) and exists (select 1 from batch)
      and location not in (select location from intermediate.int_place_years)
