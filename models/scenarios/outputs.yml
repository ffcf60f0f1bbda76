# What the rest of the project reads of the scenarios. A study without any has them empty.
models:
  - name: int_scenarios
    columns:
      - {name: scenario_id, data_type: integer}
      - {name: scenario, data_type: varchar}
      - {name: phase_start, data_type: integer}
      - {name: phase_end, data_type: integer}

  - name: int_variant_rows
    columns:
      - {name: place_year_id, data_type: bigint}
      - {name: variant_id, data_type: integer}
      - {name: is_basis, data_type: boolean}
      - {name: place_rank, data_type: integer}
      - {name: record_id, data_type: bigint}
      - {name: risk_id, data_type: integer}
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
      - {name: is_any_year, data_type: boolean}

  - name: int_variant_rules
    columns:
      - {name: place_year_id, data_type: bigint}
      - {name: variant_id, data_type: integer}
      - {name: scenario, data_type: varchar}
      - {name: position, data_type: integer}
      - {name: risk_id, data_type: integer}
      - {name: sex, data_type: varchar}
      - {name: age_start, data_type: double}
      - {name: age_end, data_type: double}
      - {name: action, data_type: varchar}
      - {name: amount, data_type: double}
      - {name: category, data_type: varchar}
      - {name: destination, data_type: varchar}

  - name: int_variant_risks
    columns:
      - {name: variant_id, data_type: integer}
      - {name: named_id, data_type: integer}
      - {name: risk_id, data_type: integer}
      - {name: is_exposed_anew, data_type: boolean}

  - name: int_variant_cells
    columns:
      - {name: place_year_id, data_type: bigint}
      - {name: variant_id, data_type: integer}
      - {name: group_id, data_type: integer}
      - {name: risk_id, data_type: integer}
      - {name: category, data_type: varchar}
      - {name: category_key, data_type: varchar}
      - {name: level, data_type: double}
      - {name: sd, data_type: double}
      - {name: val, data_type: double}
      - {name: lower, data_type: double}
      - {name: upper, data_type: double}
      - {name: record_id, data_type: bigint}
      - {name: result_id, data_type: bigint}
      - {name: origin, data_type: varchar}
      - {name: has_own_level, data_type: boolean}
      - {name: listed_share, data_type: double}
      - {name: lists_everyone, data_type: boolean}
      - {name: absent_keys, data_type: "varchar[]"}
      - {name: lacks_band, data_type: boolean}
      - {name: shape_id, data_type: ubigint}

  - name: int_scenario_fates
    columns:
      - {name: record_id, data_type: bigint}
      - {name: reason, data_type: varchar}

  - name: int_variant_sizes
    columns:
      - {name: place_year_id, data_type: bigint}
      - {name: cells, data_type: bigint}

  - name: int_avoidable_pafs
    columns:
      - {name: place_year_id, data_type: bigint}
      - {name: group_id, data_type: integer}
      - {name: cause_id, data_type: integer}
      - {name: paf_measure, data_type: varchar}
      - {name: risk_id, data_type: integer}
      - {name: paf_id, data_type: bigint}
      - {name: lacks_exposure, data_type: boolean}

  - name: int_impact_draws
    columns:
      - {name: id, data_type: bigint}
      - {name: draws, data_type: "float[]"}
