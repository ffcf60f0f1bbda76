models:
  - name: attributable_draws
    description: >
      The draws of attributable numbers, for intervals of your own sums and differences. By default those
      for all ages and all causes are kept: see keep_draws. Use sum_draws, add_draws, subtract_draws,
      divide_draws and summarise_draws.
    data_tests:
      - one_row_per:
          arguments: {columns: [location, year, sex, age, risk, cause, measure]}
    columns:
      - name: location
        description: "{{ doc('location') }}"
      - name: iso3
        description: "{{ doc('iso3') }}"
      - name: year
        description: "{{ doc('year') }}"
      - name: sex
        description: "{{ doc('sex') }}"
      - name: age
        description: "{{ doc('age') }}"
      - name: risk
        description: "{{ doc('risk') }}"
      - name: cause
        description: "{{ doc('cause') }}"
      - name: measure
        description: "{{ doc('measure') }}"
      - name: draws
        description: The attributable number in each draw. The same position is the same draw in every row.
        data_tests: [not_null]
      - name: is_simulated
        description: "{{ doc('is_simulated') }}"
