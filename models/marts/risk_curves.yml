models:
  - name: risk_curves
    description: >
      The study's relative risks, as supplied. A PAF divides a curve by its value at the TMREL.
    data_tests:
      - one_row_per:
          arguments: {columns: [risk, cause, sex, age, measure, category, level]}
    columns:
      - name: risk
        description: "{{ doc('risk') }}"
        data_tests: [not_null]
      - name: cause
        description: "{{ doc('cause') }}"
        data_tests: [not_null]
      - name: sex
        description: "{{ doc('sex') }}"
      - name: age
        description: "{{ doc('age') }}"
      - name: measure
        description: The measure that the row is limited to. Null for all.
      - name: category
        description: The category of exposure that has this relative risk.
      - name: level
        description: The exposure at this point on a curve.
      - name: per
        description: The units of exposure for which a log-linear risk multiplies by val.
      - name: val
        description: The relative risk.
        data_tests: [not_null]
      - name: lower
        description: "{{ doc('lower') }}"
      - name: upper
        description: "{{ doc('upper') }}"
      - name: unit
        description: "{{ doc('unit') }}"
      - name: record_id
        description: "{{ doc('record_id') }}"
      - name: is_simulated
        description: "{{ doc('is_simulated') }}"
