models:
  - name: int_computed_mediation
    columns:
      - {name: record_id, data_type: bigint}
      - {name: risk_id, data_type: integer}
      - {name: mediator_id, data_type: integer}
      - {name: cause_id, data_type: integer}
      - {name: origin, data_type: varchar}
      - {name: val, data_type: double}
      - {name: lower, data_type: double}
      - {name: upper, data_type: double}
      - {name: share_below_zero, data_type: double}
      - {name: share_above_one, data_type: double}
      - {name: is_significant, data_type: boolean}
