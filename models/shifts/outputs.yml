models:
  - name: int_shift_pathways
    data_tests:
      - one_row_per:
          arguments: {columns: [source_id, mediator_id, cause_id]}
    columns:
      - {name: risk_id, data_type: integer}
      - {name: source_id, data_type: integer}
      - {name: mediator_id, data_type: integer}
      - {name: cause_id, data_type: integer}
      - {name: mechanism, data_type: varchar}
      - {name: curves_id, data_type: integer}
      - {name: shift_curves, data_type: varchar}
      - {name: has_fixed_paf, data_type: boolean}
      - {name: mediator_has_curves, data_type: boolean}
