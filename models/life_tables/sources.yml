sources:
  - name: raw
    schema: raw
    tables:
      - {name: life_table_settings, description: "One row, if the study calls for life tables."}
