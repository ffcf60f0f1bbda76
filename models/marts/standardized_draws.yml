models:
  - name: standardized_draws
    description: >
      The draws of age-standardised attributable rates. By default those for all causes are kept: see keep_draws.
      Rates of different places or sexes cannot be added.
    data_tests:
      - one_row_per:
          arguments: {columns: [location, year, sex, risk, cause, measure]}
    columns:
      - name: location
        description: "{{ doc('location') }}"
      - name: iso3
        description: "{{ doc('iso3') }}"
      - name: year
        description: "{{ doc('year') }}"
      - name: sex
        description: "{{ doc('sex') }}"
      - name: risk
        description: "{{ doc('risk') }}"
      - name: cause
        description: "{{ doc('cause') }}"
      - name: measure
        description: "{{ doc('measure') }}"
      - name: draws
        description: The rate per 100,000 in each draw. The same position is the same draw in every row.
      - name: is_simulated
        description: "{{ doc('is_simulated') }}"
