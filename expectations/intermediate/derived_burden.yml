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
