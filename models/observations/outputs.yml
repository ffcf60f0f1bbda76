# What the rest of the project reads of this part. A study without observations has them empty.
models:
  - name: stg_model_places
    data_tests:
      - one_row_per:
          arguments: {columns: [risk_id, location_id]}
    columns:
      - {name: risk_id, data_type: integer}
      - {name: location_id, data_type: integer}
      - {name: country_id, data_type: integer}

  - name: int_fitted_weights
    columns:
      - {name: risk_id, data_type: integer}
      - {name: sex, data_type: varchar}
      - {name: family, data_type: varchar}
      - {name: note, data_type: varchar}
      - {name: val, data_type: double}
      - {name: ks, data_type: double}
      - {name: family_ks, data_type: double}

  - name: int_modelled_exposure
    data_tests:
      - one_row_per:
          arguments: {columns: [risk_id, location_id, year, sex, age_start, category_key]}
    columns:
      - {name: record_id, data_type: bigint}
      - {name: risk_id, data_type: integer}
      - {name: location_id, data_type: integer}
      - {name: year, data_type: integer}
      - {name: sex, data_type: varchar}
      - {name: age_start, data_type: double}
      - {name: age_end, data_type: double}
      - {name: category, data_type: varchar}
      - {name: category_key, data_type: varchar}
      - {name: level, data_type: double}
      - {name: sd, data_type: double}
      - {name: val, data_type: double}
      - {name: lower, data_type: double}
      - {name: upper, data_type: double}
      - {name: place_has_data, data_type: boolean}
      - {name: draws, data_type: "float[]"}
      - {name: sd_draws, data_type: "float[]"}

  - name: int_observation_fates
    columns:
      - {name: record_id, data_type: bigint}
      - {name: reason, data_type: varchar}
