models:
  - name: int_sdi
    columns:
      - {name: location_id, data_type: integer}
      - {name: year, data_type: integer}
      - {name: sdi, data_type: double}
      - {name: record_ids, data_type: "bigint[]"}
