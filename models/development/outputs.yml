models:
  - name: int_sdi
    columns:
      - {name: location_id, data_type: integer}
      - {name: year, data_type: integer}
      - {name: sdi, data_type: double}
      - {name: record_ids, data_type: "bigint[]"}

  - name: int_sdi_countries
    columns:
      - {name: location_id, data_type: integer}
      - {name: year, data_type: integer}
      - {name: sdi, data_type: double}
      - {name: population, data_type: double}
      - {name: record_id, data_type: bigint}
