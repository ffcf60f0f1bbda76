models:
  - name: life_tables
    description: >
      The period life table of each place that has deaths from all causes, and population, at every age.
    data_tests:
      - one_row_per:
          arguments: {columns: [location, year, sex, age]}
    columns:
      - {name: location, data_type: varchar, description: "{{ doc('location') }}"}
      - {name: iso3, data_type: varchar, description: "{{ doc('iso3') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: age, data_type: varchar, description: "An age band such as 25-29 or 95+."}
      - {name: population, data_type: double, description: "The people of this sex and age."}
      - {name: deaths, data_type: double, description: "Their deaths from all causes."}
      - {name: death_rate, data_type: double, description: "Deaths per person-year: mx."}
      - name: probability_of_death
        data_type: double
        description: "Of dying in the band, for those who reach it: qx."
      - {name: survivors, data_type: double, description: "Those who reach the band, of 100,000 born: lx."}
      - {name: years_lived, data_type: double, description: "The years that they live in it: Lx."}
      - name: life_expectancy
        data_type: double
        description: "The years left at the start of the band: ex. Null if nobody dies in the open band."
      - {name: life_expectancy_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: life_expectancy_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: is_complete, data_type: boolean, description: "{{ doc('is_complete') }}"}
      - name: lacks
        data_type: varchar
        description: "What an incomplete row lacks, as a list of: exposure, ages (or sexes), causes, places."
      - {name: location_level, data_type: integer, description: "{{ doc('location_level') }}"}
      - {name: age_start, data_type: double, description: "{{ doc('age_start') }}"}
      - {name: age_end, data_type: double, description: "{{ doc('age_end') }}"}
      - {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}

  - name: life_expectancy_gains
    description: >
      The life expectancy at birth that would be gained without a risk's attributable deaths, or a scenario's
      avoidable ones. Gains do not add up over risks.
    data_tests:
      - one_row_per:
          arguments: {columns: [scenario, location, year, sex, risk]}
    columns:
      - {name: scenario, data_type: varchar, description: "The scenario's name. Null for the risk at its TMREL."}
      - {name: location, data_type: varchar, description: "{{ doc('location') }}"}
      - {name: iso3, data_type: varchar, description: "{{ doc('iso3') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: risk, data_type: varchar, description: "{{ doc('risk') }}"}
      - {name: life_expectancy, data_type: double, description: "At birth, as things are."}
      - name: gain
        data_type: double
        description: "The years added to it. Null where none of the deaths removed is known."
      - {name: gain_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: gain_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: is_complete, data_type: boolean, description: "{{ doc('is_complete') }}"}
      - name: lacks
        data_type: varchar
        description: "What an incomplete row lacks, as a list of: exposure, ages (or sexes), causes, places."
      - {name: location_level, data_type: integer, description: "{{ doc('location_level') }}"}
      - {name: risk_level, data_type: integer, description: "{{ doc('risk_level') }}"}
      - {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
