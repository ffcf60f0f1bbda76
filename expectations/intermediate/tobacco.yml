- name: smokers_population_is_sound
  relation: intermediate.int_tobacco_population
  rule: the population that smokers are counted in is negative, or is given twice with values that disagree.
  mend: Correct it, or keep one of each pair. Years outside the study's are read too.
  query: select record_id, rival_record_id from batch where val < 0 or rival_record_id is not null

- name: tobacco_supply_has_no_outliers
  relation: intermediate.int_tobacco_supply_rows
  severity: warning
  rule: some supply was left out as an outlier.
  mend: Check it in marts.tobacco_supply_rows. Correct it, or set `outlier` to yes.
  query: select record_id, left_out as detail from batch where left_out != 'marked as an outlier'

- name: tobacco_sources_are_linked
  relation: intermediate.int_tobacco_supply_sources
  severity: warning
  rule: some sources share no year with the others, so a step between them is taken for a change in supply.
  mend: Add a year that they have in common, or give them one `source` if they measure the same thing.
  query: >
    select concat(location, ': ', string_agg(distinct source, ', ' order by source)) as detail
    from batch inner join staging.stg_locations using (location_id)
    group by location having count(*) < count(distinct source) * count(distinct year)
