sources:
  - name: raw
    schema: raw
    tables:
      - {name: projection_settings, description: "The projection of study.yml: one row, or none."}
