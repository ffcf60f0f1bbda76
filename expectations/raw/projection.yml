- name: projection_is_asked_for
  relations: [raw.mortality_forecasts, raw.mortality_drivers, raw.fertility, raw.migration, raw.lags]
  rule: only a projection reads this table, and study.yml asks for none.
  mend: "Add `projection: {last_year: YEAR}` to study.yml, or move the file out of the study."
  query: select record_id from batch where not exists (select 1 from raw.projection_settings)
