- name: life_tables_can_be_made
  relation: intermediate.int_life_table_gaps
  severity: warning
  rule: some places have no life table, and nor have the places that hold them.
  mend: Add what they lack to `burden` or `population`.
  query: >
    select concat(location, ' in ', year, ' lacks ', lacks) as detail
    from batch inner join intermediate.int_place_years using (place_year_id)
    where (select is_asked_for from raw.life_table_settings)
