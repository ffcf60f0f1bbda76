# What the rest of the project reads of this part. A study that derives no burden has them empty.
models:
  - name: stg_derived_series
    columns:
      - {name: location, data_type: varchar}
      - {name: year, data_type: integer}
      - {name: cause, data_type: varchar}
      - {name: measure, data_type: varchar}

  - name: stg_sequelae
    data_tests:
      - one_row_per:
          arguments: {columns: [cause_id, part, sequela]}
    columns:
      - {name: cause_id, data_type: integer}
      - {name: cause, data_type: varchar}
      - {name: part, data_type: varchar}
      - {name: sequela, data_type: varchar}
      - {name: share, data_type: double}
      - {name: share_lower, data_type: double}
      - {name: share_upper, data_type: double}
      - {name: weight, data_type: double}
      - {name: weight_lower, data_type: double}
      - {name: weight_upper, data_type: double}

  - name: int_derived_burden
    data_tests:
      - one_row_per:
          arguments: {columns: [place_year_id, sex, age_start, age_end, cause_id, measure, metric]}
    columns:
      - {name: place_year_id, data_type: bigint}
      - {name: sex, data_type: varchar}
      - {name: age_start, data_type: double}
      - {name: age_end, data_type: double}
      - {name: cause_id, data_type: integer}
      - {name: measure, data_type: varchar}
      - {name: metric, data_type: varchar}
      - {name: val, data_type: double}
      - {name: lower, data_type: double}
      - {name: upper, data_type: double}
      - {name: derived_from, data_type: varchar}
      - {name: record_ids, data_type: "bigint[]"}
      - {name: record_id, data_type: bigint}

  - name: int_years_lost
    columns:
      - {name: sex, data_type: varchar}
      - {name: age_start, data_type: double}
      - {name: age_end, data_type: double}
      - {name: life_table_sex, data_type: varchar}
      - {name: years_per_death, data_type: double}

  - name: int_yld_parts
    data_tests:
      - one_row_per:
          arguments: {columns: [place_year_id, group_id, cause_id, part]}
    columns:
      - {name: place_year_id, data_type: bigint}
      - {name: group_id, data_type: integer}
      - {name: cause_id, data_type: integer}
      - {name: part, data_type: varchar}
      - {name: share, data_type: double}

  - name: int_yld_intervals
    columns:
      - {name: place_year_id, data_type: bigint}
      - {name: group_id, data_type: integer}
      - {name: cause_id, data_type: integer}
      - {name: lower, data_type: double}
      - {name: upper, data_type: double}

  - name: int_derived_burden_fates
    columns:
      - {name: record_id, data_type: bigint}
      - {name: reason, data_type: varchar}
