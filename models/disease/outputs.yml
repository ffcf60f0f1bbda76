# What the rest of the project reads of the disease models. A study without any has it empty.
models:
  - name: int_modelled_prevalence
    columns:
      - {name: cause_id, data_type: integer}
      - {name: location_id, data_type: integer}
      - {name: year, data_type: integer}
      - {name: sex, data_type: varchar}
      - {name: age_start, data_type: double}
      - {name: age_end, data_type: double}
      - {name: val, data_type: double}
      - {name: lower, data_type: double}
      - {name: upper, data_type: double}

  - name: int_disease_fates
    columns:
      - {name: record_id, data_type: bigint}
      - {name: reason, data_type: varchar}

  - name: stg_disease_place_years
    columns:
      - {name: cause_id, data_type: integer}
      - {name: location, data_type: varchar}
      - {name: year, data_type: integer}
