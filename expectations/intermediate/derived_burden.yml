- name: deaths_fit_the_life_table
  relation: intermediate.int_years_lost
  rule: these deaths give no YLLs, as their band spans over 50 years from below age 60, or the life table lacks their sex.
  mend: Give them by finer ages, supply their YLLs, or add a life table for that sex or for Both.
  query: >
    select record_id from batch inner join intermediate.int_supplied_cells using (sex, age_start, age_end)
    where derived_from = 'life table' and val > 0 and age_end - age_start > 50 and age_start < 60
    union
    select record_id from batch inner join intermediate.int_burden_terms using (sex, age_start, age_end)
    where derived_from = 'life table' and life_table_sex is null

- name: ylls_have_narrow_bands
  relation: intermediate.int_years_lost
  severity: warning
  rule: these deaths are in bands of over 10 years that start below age 80, so their YLLs are rough.
  mend: Give them by finer ages, or supply their YLLs.
  query: >
    select record_id from batch inner join intermediate.int_supplied_cells using (sex, age_start, age_end)
    where derived_from = 'life table' and val > 0 and age_end - age_start > 10 and age_start < 80

# The people are those of a row that holds the band, or of the cells that fill it. The 5% is for another source's.
- name: cases_do_not_outnumber_people
  relation: intermediate.int_prevalence_ylds
  rule: there are more cases than people.
  mend: Check that population is in people, not thousands, and that `metric` is right.
  query: >
    with cases as (
      select batch.* exclude (val), before_conversion as val
      from batch inner join staging.stg_prevalence using (record_id) where batch.metric = 'Number'
    ),
    people as (
      select cases.record_id, wide.val as people
      from cases inner join intermediate.int_population_rows as wide using (place_year_id)
      where wide.sex in (cases.sex, 'Both') and wide.age_start <= cases.age_start and cases.age_end <= wide.age_end
      union all
      select cases.record_id, sum(fine.val)
      from cases inner join intermediate.int_population_cells as fine using (place_year_id)
      where cases.sex in (fine.sex, 'Both') and cases.age_start <= fine.age_start and fine.age_end <= cases.age_end
      group by cases.record_id, cases.sex, cases.age_start, cases.age_end, fine.origin
      having sum((fine.age_end - fine.age_start) * if(fine.sex = 'Both', 2, 1))
        > (cases.age_end - cases.age_start) * if(cases.sex = 'Both', 2, 1) - 1e-6
    )
    select record_id, concat(round(val), ' against ', round(min(people))) as detail
    from cases inner join people using (record_id) group by record_id, val having val > 1.05 * min(people) + 5
