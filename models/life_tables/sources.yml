sources:
  - name: raw
    schema: raw
    tables:
      - name: life_table_settings
        description: One row, if the study calls for life tables. `is_asked_for` is false if only its deaths do.
