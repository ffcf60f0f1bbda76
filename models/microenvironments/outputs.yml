# What the rest of the project reads of the microenvironments. A study without any has them empty.
models:
  - name: int_timed_exposure
    columns:
      - {name: record_id, data_type: bigint}
      - {name: risk_id, data_type: integer}
      - {name: location_id, data_type: integer}
      - {name: year, data_type: integer}
      - {name: category, data_type: varchar}
      - {name: category_key, data_type: varchar}
      - {name: sd, data_type: double}
      - {name: val, data_type: double}
      - {name: lower, data_type: double}
      - {name: upper, data_type: double}
      - {name: sex, data_type: varchar}
      - {name: age_start, data_type: double}
      - {name: age_end, data_type: double}
      - {name: level, data_type: double}
      - {name: day_id, data_type: bigint}

  - name: int_timed_levels
    columns:
      - {name: place_year_id, data_type: bigint}
      - {name: group_id, data_type: integer}
      - {name: risk_id, data_type: integer}
      - {name: category_key, data_type: varchar}
      - {name: day_id, data_type: bigint}
      - {name: level_draws, data_type: "float[]"}

  - name: int_microenvironment_fates
    columns:
      - {name: record_id, data_type: bigint}
      - {name: reason, data_type: varchar}
