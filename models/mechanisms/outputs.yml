# What the rest of the project reads of the mechanisms. Those that a study does not call for have them empty.
models:
  - name: int_shares_results
    columns: &results
      - {name: kind, data_type: varchar}
      - {name: variant_id, data_type: integer}
      - {name: mechanism, data_type: varchar}
      - {name: place_year_id, data_type: bigint}
      - {name: risk_id, data_type: integer}
      - {name: position, data_type: integer}
      - {name: result_id, data_type: bigint}
      - {name: group_ids, data_type: "integer[]"}
      - {name: cause_ids, data_type: "integer[]"}
      - {name: paf_measure, data_type: varchar}
      - {name: category, data_type: varchar}
      - {name: val, data_type: double}
      - {name: lower, data_type: double}
      - {name: upper, data_type: double}
      - {name: level, data_type: double}
      - {name: sd, data_type: double}
      - {name: draws, data_type: "float[]"}
      - {name: level_draws, data_type: "float[]"}
      - {name: sd_draws, data_type: "float[]"}
      - {name: message, data_type: varchar}
      - {name: record_ids, data_type: "bigint[]"}
  - {name: int_tobacco_results, columns: *results}
  - {name: int_alcohol_results, columns: *results}
  - {name: int_cells_results, columns: *results}
  - {name: int_births_results, columns: *results}
  - {name: int_shifts_results, columns: *results}
  - {name: int_cohorts_results, columns: *results}
  - {name: int_work_results, columns: *results}
  - {name: int_reallocation_results, columns: *results}

  - name: int_mechanism_results
    columns:
      - {name: kind, data_type: varchar}
      - {name: mechanism, data_type: varchar}
      - {name: place_year_id, data_type: bigint}
      - {name: risk_id, data_type: integer}
      - {name: position, data_type: integer}
      - {name: result_id, data_type: bigint}
      - {name: group_ids, data_type: "integer[]"}
      - {name: cause_ids, data_type: "integer[]"}
      - {name: paf_measure, data_type: varchar}
      - {name: category, data_type: varchar}
      - {name: val, data_type: double}
      - {name: lower, data_type: double}
      - {name: upper, data_type: double}
      - {name: level, data_type: double}
      - {name: sd, data_type: double}
      - {name: draws, data_type: "float[]"}
      - {name: level_draws, data_type: "float[]"}
      - {name: sd_draws, data_type: "float[]"}
      - {name: message, data_type: varchar}
      - {name: record_ids, data_type: "bigint[]"}
      - {name: stage, data_type: integer}

  - name: int_derived_exposure
    data_tests:
      - one_row_per:
          arguments: {columns: [place_year_id, group_id, risk_id, category_key]}
    columns:
      - {name: place_year_id, data_type: bigint}
      - {name: group_id, data_type: integer}
      - {name: risk_id, data_type: integer}
      - {name: category, data_type: varchar}
      - {name: category_key, data_type: varchar}
      - {name: level, data_type: double}
      - {name: sd, data_type: double}
      - {name: val, data_type: double}
      - {name: lower, data_type: double}
      - {name: upper, data_type: double}
      - {name: mechanism, data_type: varchar}
      - {name: result_id, data_type: bigint}

  - name: int_derived_pafs
    columns:
      - {name: place_year_id, data_type: bigint}
      - {name: group_id, data_type: integer}
      - {name: cause_id, data_type: integer}
      - {name: paf_measure, data_type: varchar}
      - {name: risk_id, data_type: integer}
      - {name: val, data_type: double}
      - {name: lower, data_type: double}
      - {name: upper, data_type: double}
      - {name: mechanism, data_type: varchar}
      - {name: result_id, data_type: bigint}
