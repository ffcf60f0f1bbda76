models:
  - name: burden_change
    description: >
      The change in attributable burden between every two years. It is worked out when it is read, so filter on the
      place and the years.
    data_tests:
      - one_row_per:
          arguments: {columns: [location, from_year, to_year, sex, age, risk, cause, measure, metric]}
    columns:
      - name: location
        description: "{{ doc('location') }}"
      - name: iso3
        description: "{{ doc('iso3') }}"
      - name: from_year
        description: "{{ doc('from_year') }}"
      - name: to_year
        description: "{{ doc('to_year') }}"
      - name: sex
        description: "{{ doc('sex') }}"
      - name: age
        description: An age band such as 25-29 or 95+, All ages, or Age-standardized.
      - name: risk
        description: "{{ doc('risk') }}"
      - name: cause
        description: "{{ doc('cause') }}"
      - name: measure
        description: "{{ doc('measure') }}"
      - name: metric
        description: Number, or Rate per 100,000. Age-standardized has only Rate.
      - name: from_val
        description: The attributable number or rate in the earlier year.
      - name: to_val
        description: The attributable number or rate in the later year.
      - name: change
        description: to_val - from_val. Null unless the two are comparable.
      - name: change_lower
        description: "{{ doc('paired_lower') }}"
      - name: change_upper
        description: "{{ doc('paired_upper') }}"
      - name: percent_change
        description: 100 x (to_val / from_val - 1). Null unless from_val is above 0.
      - name: percent_change_lower
        description: "{{ doc('paired_lower') }}"
      - name: percent_change_upper
        description: "{{ doc('paired_upper') }}"
      - name: annual_percent_change
        description: 100 x ln(to_val / from_val) / the years between. Null unless both are above 0.
      - name: annual_percent_change_lower
        description: "{{ doc('paired_lower') }}"
      - name: annual_percent_change_upper
        description: "{{ doc('paired_upper') }}"
      - name: is_comparable
        description: False if the two years cover different places, or lack different things.
      - name: lacks
        description: "What either year lacks, as a list of: exposure, ages, causes, population, places."
      - name: is_complete
        description: "{{ doc('is_complete') }}"
      - name: location_level
        description: "{{ doc('location_level') }}"
      - name: risk_level
        description: "{{ doc('risk_level') }}"
      - name: cause_level
        description: "{{ doc('cause_level') }}"
      - name: age_start
        description: "{{ doc('age_start') }}"
      - name: age_end
        description: "{{ doc('age_end') }}"
      - name: is_simulated
        description: "{{ doc('is_simulated') }}"
