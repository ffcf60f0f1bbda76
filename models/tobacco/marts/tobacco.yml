models:
  - name: tobacco_supply_rows
    description: >
      Every reported tobacco supply from report to estimate, and the values imputed between them.
      One row per place, year and source. Supply is in cigarettes a year per person aged 15 or over.
    data_tests:
      - one_row_per:
          arguments: {columns: [location, year, source]}
    columns:
      - {name: location, data_type: varchar, description: "{{ doc('location') }}"}
      - {name: iso3, data_type: varchar, description: "{{ doc('iso3') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: source, data_type: varchar, description: "The series, in lower case."}
      - {name: reported, data_type: double, description: The value as it was reported. Null if it was not.}
      - name: per_smoker_per_day
        data_type: double
        description: That value for each current smoker and day. Null where the share who smoke is not known.
      - name: rolling_mean
        data_type: double
        description: The ten-year mean that it was compared with. Null if an earlier rule left it out.
      - {name: left_out, data_type: varchar, description: The rule that made it an outlier. Null if none did.}
      - {name: smoothed, data_type: double, description: Its three-year mean. Null for an outlier.}
      - name: imputed
        data_type: double
        description: What the other sources imply for this one, where it has no value that was kept.
      - {name: estimate, data_type: double, description: The final estimate for the place and year.}
      - {name: path, data_type: varchar, description: "{{ doc('path') }}"}
      - {name: row_number, data_type: bigint, description: The row in that file.}
      - {name: record_id, data_type: bigint, description: "{{ doc('record_id') }}"}
      - {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}

  - name: tobacco_supply
    description: >
      The envelope that reported smoking is rescaled to, in cigarettes a year per person aged 15 or over.
      One row per place and year.
    data_tests:
      - one_row_per:
          arguments: {columns: [location, year]}
    columns:
      - {name: location, data_type: varchar, description: "{{ doc('location') }}"}
      - {name: iso3, data_type: varchar, description: "{{ doc('iso3') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: reported_sources, data_type: integer, description: The sources with a value that was kept.}
      - {name: imputed_sources, data_type: integer, description: The sources that were imputed from them.}
      - {name: mean_of_sources, data_type: double, description: The mean of both kinds. Null in a year with none.}
      - {name: mean_of_sources_se, data_type: double, description: The standard error that ST-GPR took it to have.}
      - {name: val, data_type: double, description: ST-GPR's estimate.}
      - {name: lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: upper, data_type: double, description: "{{ doc('upper') }}"}
      - name: per_smoker_per_day
        data_type: double
        description: The estimate for each current smoker and day. Null where the share who smoke is not known.
      - {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
