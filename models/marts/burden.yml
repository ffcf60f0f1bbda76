models:
  - name: burden
    description: >
      The burden that risks are applied to, supplied or derived. There are no totals: within a place, year and
      measure, no two rows hold the same burden, so they can be added.
    data_tests:
      - one_row_per:
          arguments: {columns: [location, year, sex, age, cause, measure]}
    columns:
      - {name: location, data_type: varchar, description: "{{ doc('location') }}"}
      - {name: iso3, data_type: varchar, description: "{{ doc('iso3') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: age, data_type: varchar, description: "{{ doc('age') }}"}
      - {name: cause, data_type: varchar, description: The cause of death or ill health. See is_rest_of_cause.}
      - name: measure
        data_type: varchar
        description: Deaths, YLLs or YLDs; or DALYs, where they are supplied and are not taken as YLLs + YLDs.
      - {name: number, data_type: double, description: The count.}
      - {name: number_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: number_upper, data_type: double, description: "{{ doc('upper') }}"}
      - name: origin
        data_type: varchar
        description: "supplied, deaths by code, life table, prevalence or modelled prevalence."
      - {name: years_per_death, data_type: double, description: "For YLLs from the life table, what each death loses."}
      - name: is_rest_of_cause
        data_type: boolean
        description: True if this is what is left of the cause, since causes under it have rows of their own.
      - {name: in_dalys, data_type: boolean, description: True for the rows that add up to the study's DALYs.}
      - {name: age_start, data_type: double, description: "{{ doc('age_start') }}"}
      - {name: age_end, data_type: double, description: "{{ doc('age_end') }}"}
      - name: record_id
        data_type: bigint
        description: >
          The input row that this came from, or the first of several: join it to audit.records where is_current.
          Null for modelled prevalence.
      - {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
