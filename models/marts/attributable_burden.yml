models:
  - name: attributable_burden
    description: >
      The burden attributable to each risk, with every roll-up. Parents and totals lie beside their parts,
      so filter on place, sex, age, risk and cause before summing. Estimates are means of draws.
    data_tests:
      - one_row_per:
          arguments: {columns: [location, year, sex, age, risk, cause, measure]}
    columns:
      - name: location
        description: "{{ doc('location') }}"
        data_tests: [not_null]
      - name: iso3
        description: "{{ doc('iso3') }}"
      - name: year
        description: "{{ doc('year') }}"
        data_tests: [not_null]
      - name: sex
        description: "{{ doc('sex') }}"
        data_tests:
          - accepted_values:
              arguments: {values: [Male, Female, Both]}
      - name: age
        description: An age band such as 25-29 or 95+, All ages, or Age-standardized (rates only).
        data_tests: [not_null]
      - name: risk
        description: "{{ doc('risk') }}"
        data_tests: [not_null]
      - name: cause
        description: "{{ doc('cause') }}"
        data_tests: [not_null]
      - name: measure
        description: "{{ doc('measure') }}"
        data_tests:
          - accepted_values:
              arguments: {values: [Deaths, YLLs, YLDs, DALYs]}
      - name: number
        description: Attributable deaths or years. Null where exposure is missing in all that it covers.
      - name: number_lower
        description: "{{ doc('lower') }}"
      - name: number_upper
        description: "{{ doc('upper') }}"
      - name: rate_per_100k
        description: The number per 100,000 people of this sex and age, exposed or not. Null without population.
      - name: rate_per_100k_lower
        description: "{{ doc('lower') }}"
      - name: rate_per_100k_upper
        description: "{{ doc('upper') }}"
      - name: paf
        description: The population attributable fraction, number / total_burden. Null where there is no burden.
      - name: paf_lower
        description: "{{ doc('lower') }}"
      - name: paf_upper
        description: "{{ doc('upper') }}"
      - name: is_complete
        description: False if the total lacks some of its parts. `lacks` says which.
        data_tests: [not_null]
      - name: lacks
        description: "What an incomplete total lacks, as a list of: exposure, ages (or sexes), causes, places."
      - name: total_burden
        description: The cause's whole burden, attributable or not.
      - name: population
        description: The people of this sex and age. Null if some of them are not known.
      - name: location_level
        description: 0 Global, 1 super-region, 2 region, 3 country, and more for places within a country.
      - name: risk_level
        description: 0 for All risk factors, and one more for each step down.
      - name: cause_level
        description: 0 for All causes, and one more for each step down.
      - name: age_start
        description: "{{ doc('age_start') }}"
      - name: age_end
        description: "{{ doc('age_end') }}"
      - name: is_simulated
        description: "{{ doc('is_simulated') }}"
