models:
  - name: exposure
    description: >
      The exposure of each group of people that has burden. A null val is exposure that a pair needs and
      that is missing. In a study without burden, the rows are as they were supplied or modelled.
    data_tests:
      - one_row_per:
          arguments: {columns: [risk, location, year, sex, age, category]}
    columns:
      - name: risk
        description: "{{ doc('risk') }}"
        data_tests: [not_null]
      - name: location
        description: "{{ doc('location') }}"
        data_tests: [not_null]
      - name: iso3
        description: "{{ doc('iso3') }}"
      - name: year
        description: The calendar year. Null, in a study without burden, for all years.
      - name: sex
        description: "{{ doc('sex') }}"
      - name: age
        description: "{{ doc('age') }}"
      - name: category
        description: The category of exposure. Null for a mean.
      - name: val
        description: The category's share of people, or the mean exposure.
      - name: lower
        description: "{{ doc('lower') }}"
      - name: upper
        description: "{{ doc('upper') }}"
      - name: level
        description: The exposure at which the category's risk is read off a curve.
      - name: sd
        description: The standard deviation between people around a mean.
      - name: unit
        description: "{{ doc('unit') }}"
      - name: age_start
        description: "{{ doc('age_start') }}"
      - name: age_end
        description: "{{ doc('age_end') }}"
      - name: record_id
        description: "{{ doc('record_id') }}"
      - name: is_modelled
        description: True if it was modelled from observations. It then has no record_id; see exposure_observations.
      - name: place_has_data
        description: "{{ doc('place_has_data') }}"
      - name: mechanism
        description: The mechanism that derived it from other inputs, if one did.
      - name: is_simulated
        description: "{{ doc('is_simulated') }}"
