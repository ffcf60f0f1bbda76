# A join that repeats a row would count its burden twice, so each of these states its grain.
models:
  - name: int_place_years
    data_tests:
      - one_row_per:
          arguments: {columns: [place_year_id]}
  - name: int_place_rollups
    data_tests:
      - one_row_per:
          arguments: {columns: [part_id, place_year_id]}
  - name: int_burden_cells
    data_tests:
      - one_row_per:
          arguments: {columns: [place_year_id, group_id, cause_id, measure]}
  - name: int_exposures
    data_tests:
      - one_row_per:
          arguments: {columns: [place_year_id, group_id, risk_id, category_key]}
  - name: int_category_risks
    data_tests:
      - one_row_per:
          arguments: {columns: [shape_id, cause_id, paf_measure, category_key]}
  - name: int_pair_groups
    data_tests:
      - one_row_per:
          arguments: {columns: [group_id, cause_id, paf_measure, risk_id]}
  - name: int_tmrels
    data_tests:
      - one_row_per:
          arguments: {columns: [risk_id, group_id]}
  - name: int_mediation_factors
    data_tests:
      - one_row_per:
          arguments: {columns: [risk_id, mediator_id, cause_id]}
  - name: int_target_weights
    data_tests:
      - one_row_per:
          arguments: {columns: [place_year_id, group_id, target_id]}
  - name: int_reported_population
    data_tests:
      - one_row_per:
          arguments: {columns: [place_year_id, sex, age_start, age_end]}
