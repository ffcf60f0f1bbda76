models:
  - name: summary_exposure
    description: >
      The summary exposure value of each risk that has a PAF of its own from relative risks. Only the ages and sexes
      at which the risk has relative risks count in a total.
    data_tests:
      - one_row_per:
          arguments: {columns: [location, year, sex, age, risk]}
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
        description: An age band such as 25-29 or 95+, All ages, or Age-standardized.
      - name: risk
        description: The risk factor.
      - name: sev
        description: >
          From 0 if nobody has excess risk, to 1 if everyone has the highest. Null if all exposure is missing, or the
          population that would weight it.
      - name: sev_lower
        description: "{{ doc('lower') }}"
      - name: sev_upper
        description: "{{ doc('upper') }}"
      - name: lacks
        description: "What an incomplete value lacks, as a list of: exposure, burden, population, places."
      - name: is_complete
        description: "{{ doc('is_complete') }}"
      - name: highest_exposure
        description: >
          The level that counts as the risk's highest on its curves, in all of the study's places and years. Null if
          none is read off a curve in the generic way. With two harmful sides, the upper one.
      - name: location_level
        description: "{{ doc('location_level') }}"
      - name: risk_level
        description: "{{ doc('risk_level') }}"
      - name: age_start
        description: "{{ doc('age_start') }}"
      - name: age_end
        description: "{{ doc('age_end') }}"
      - name: is_simulated
        description: "{{ doc('is_simulated') }}"
