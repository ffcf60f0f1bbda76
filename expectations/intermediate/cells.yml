- name: annual_means_are_near_a_zone
  relation: intermediate.int_person_days
  severity: warning
  rule: some annual mean temperatures are over 2 °C from the nearest zone of the surfaces, whose curves they take.
  mend: Add zones to `temperature_risks`, if you have them.
  query: >
    select min(record_id) as record_id, concat('about ', round(annual_mean), ' °C takes zone ', zone) as detail
    from batch where abs(annual_mean - zone) > 2 group by place_year_id, round(annual_mean), zone
