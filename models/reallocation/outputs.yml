models:
  - name: int_measured_causes
    columns:
      - {name: cause_id, data_type: integer}
