- name: microenvironments_are_used
  relation: staging.stg_microenvironments
  severity: warning
  rule: these microenvironments give nobody a level.
  mend: >-
    They fill a blank `level` in the `exposure` table's rows of the same risk and category, for whole groups of the
    burden. They do not reach exposure that is modelled from surveys.
  query: >
    select record_id from batch
    qualify not bool_or(day_id in (select day_id from intermediate.int_timed_levels))
      over (partition by risk_id, category_key, sex, age_start, age_end)
