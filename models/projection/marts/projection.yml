models:
  - name: projected_burden
    description: >
      Each year's burden at all ages, in the baseline and in each scenario, from the base year on. It holds the causes
      that some forecast or scenario changes, and the causes above them, up to All causes.
    data_tests:
      - one_row_per:
          arguments: {columns: [scenario, location, year, sex, cause, measure]}
    columns:
      - {name: scenario, data_type: varchar, description: "The scenario's name, or the baseline's."}
      - {name: location, data_type: varchar, description: "{{ doc('location') }}"}
      - {name: iso3, data_type: varchar, description: "{{ doc('iso3') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: cause, data_type: varchar, description: "{{ doc('cause') }}"}
      - {name: measure, data_type: varchar, description: "{{ doc('measure') }}"}
      - {name: number, data_type: double, description: "The deaths or years in this scenario."}
      - {name: number_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: number_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: baseline_number, data_type: double, description: "The same in the baseline."}
      - name: averted
        data_type: double
        description: "baseline_number less number: net of the later burden of people who were saved."
      - {name: averted_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: averted_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: cumulative_averted, data_type: double, description: "The sum of averted, up to and including this year."}
      - {name: cumulative_averted_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: cumulative_averted_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: population, data_type: double, description: "The people of this sex at mid-year, in this scenario."}
      - {name: baseline_population, data_type: double, description: "The same in the baseline."}
      - {name: is_complete, data_type: boolean, description: "{{ doc('is_complete') }}"}
      - name: lacks
        data_type: varchar
        description: "What an incomplete row lacks, as a list of: exposure, ages (or sexes), causes, places."
      - {name: location_level, data_type: integer, description: "{{ doc('location_level') }}"}
      - {name: cause_level, data_type: integer, description: "{{ doc('cause_level') }}"}
      - {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}

  - name: projected_population
    description: >
      Each year's people at mid-year, in the baseline and in each scenario, from the base year on.
    data_tests:
      - one_row_per:
          arguments: {columns: [scenario, location, year, sex, age]}
    columns:
      - {name: scenario, data_type: varchar, description: "The scenario's name, or the baseline's."}
      - {name: location, data_type: varchar, description: "{{ doc('location') }}"}
      - {name: iso3, data_type: varchar, description: "{{ doc('iso3') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: age, data_type: varchar, description: "{{ doc('age') }}"}
      - {name: population, data_type: double, description: "The people in this scenario."}
      - {name: population_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: population_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: baseline_population, data_type: double, description: "The same in the baseline."}
      - name: gained
        data_type: double
        description: "population less baseline_population: the people saved, and their children."
      - {name: gained_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: gained_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: life_years_gained, data_type: double, description: "The sum of gained, up to and including this year."}
      - {name: life_years_gained_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: life_years_gained_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: is_complete, data_type: boolean, description: "{{ doc('is_complete') }}"}
      - name: lacks
        data_type: varchar
        description: "What an incomplete row lacks, as a list of: exposure, ages (or sexes), causes, places."
      - {name: location_level, data_type: integer, description: "{{ doc('location_level') }}"}
      - {name: age_start, data_type: double, description: "{{ doc('age_start') }}"}
      - {name: age_end, data_type: double, description: "{{ doc('age_end') }}"}
      - {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
