models:
  - name: sdi
    description: The Socio-demographic Index of each place and year that the covariates give it for.
    data_tests:
      - one_row_per:
          arguments: {columns: [location, year]}
    columns:
      - {name: location, data_type: varchar, description: "{{ doc('location') }}"}
      - {name: iso3, data_type: varchar, description: "{{ doc('iso3') }}"}
      - name: year
        data_type: integer
        description: The calendar year. Null for a value that holds in every year without one of its own.
      - {name: sdi, data_type: double, description: "The index, from 0 to 1."}
      - name: quintile
        data_type: varchar
        description: >
          Low SDI, Low-middle SDI, Middle SDI, High-middle SDI or High SDI, by this row's SDI. Null above the level
          of countries, and unless 100 countries of a million people or more have an SDI and a population.
      - {name: quintile_year, data_type: integer, description: The year whose SDIs set the quintiles' cut-offs.}
      - name: fertility_index
        data_type: double
        description: From 0 at three births per woman under 25, to 1 at none. Null if the SDI was supplied.
      - name: education_index
        data_type: double
        description: From 0 at no education, to 1 at a mean of 17 years. Null if the SDI was supplied.
      - name: income_index
        data_type: double
        description: From 0 at a log income of 5.52, to 1 at 11. Null if the SDI was supplied.
      - {name: is_supplied, data_type: boolean, description: False if it was computed from its three inputs.}
      - {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
