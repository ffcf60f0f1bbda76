# What the rest of the project reads of the projection. A study without one has them empty.
models:
  - name: int_forecast_exposure
    columns:
      - {name: scenario, data_type: varchar}
      - {name: risk_id, data_type: integer}
      - {name: location_id, data_type: integer}
      - {name: year, data_type: integer}
      - {name: sex, data_type: varchar}
      - {name: age_start, data_type: double}
      - {name: age_end, data_type: double}
      - {name: category, data_type: varchar}
      - {name: category_key, data_type: varchar}
      - {name: val, data_type: double}
      - {name: lower, data_type: double}
      - {name: upper, data_type: double}
      - {name: level, data_type: double}

  - name: int_projected_variants
    columns:
      - {name: place_year_id, data_type: bigint}
      - {name: scenario_id, data_type: integer}
      - {name: basis_id, data_type: integer}
      - {name: exposure_year, data_type: integer}

  - name: int_projected_sizes
    columns:
      - {name: place_year_id, data_type: bigint}
      - {name: cells, data_type: bigint}

  - name: int_projection_fates
    columns:
      - {name: record_id, data_type: bigint}
      - {name: reason, data_type: varchar}
