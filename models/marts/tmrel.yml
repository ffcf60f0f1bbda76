models:
  - name: tmrel
    description: The theoretical minimum risk exposure level that each curve or log-linear risk was measured from.
    data_tests:
      - one_row_per:
          arguments: {columns: [risk, sex, age]}
    columns:
      - name: risk
        description: "{{ doc('risk') }}"
      - name: sex
        description: "{{ doc('sex') }}"
      - name: age
        description: "{{ doc('age') }}"
      - name: val
        description: The middle of its range, or the mean of its curves' minimum.
      - name: lower
        description: The low end of its uniform range, or the minimum's 2.5% point.
      - name: upper
        description: The high end of its uniform range, or the minimum's 97.5% point.
      - name: unit
        description: "{{ doc('unit') }}"
      - name: harmful
        description: "The side of it on which exposure counts: high, low or both."
      - name: origin
        description: built in, supplied or minimum.
      - name: record_id
        description: "{{ doc('record_id') }}"
      - name: is_simulated
        description: "{{ doc('is_simulated') }}"
