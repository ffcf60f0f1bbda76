sources:
  - name: history
    schema: history
    tables:
      - {name: headline_results, description: One row per build and headline estimate.}
      - {name: model_files, description: One row per build and file of the study's own models.}

models:
  - name: headline_results
    description: >
      The headline estimates of every successful build, to about seven figures. Totals lie beside their parts. A key
      is null where the mart has no such column, or where its rows were summed or averaged over it.
    data_tests:
      - one_row_per:
          arguments:
            columns: [run_id, mart, metric, scenario, location, year, sex, age, risk, cause, measure, category]
    columns:
      - name: run_id
        description: "{{ doc('run_id') }}"
      - name: mart
        description: >
          The mart that the estimate came from. Rows of burden are sums over sexes, ages and causes. Rows of exposure
          and disease_estimates are plain means over sexes and ages, not weighted by population.
      - name: metric
        description: The mart's column that holds the estimate, such as number, paf or score.
      - name: scenario
        description: The scenario.
      - name: location
        description: "{{ doc('location') }}"
      - name: year
        description: "{{ doc('year') }}"
      - name: sex
        description: Both.
      - name: age
        description: All ages, or Age-standardized.
      - name: risk
        description: "{{ doc('risk') }}"
      - name: cause
        description: All causes, or the cause of an evidence score or a disease.
      - name: measure
        description: Deaths, YLLs, YLDs or DALYs, or a measure of a disease such as its prevalence.
      - name: category
        description: The category of exposure whose share this is.
      - name: val
        description: The estimate. One that was null in the mart has no row.
        data_tests: [not_null]
      - name: lower
        description: The 2.5% point. Null where the mart has none, and for sums and means of its rows.
      - name: upper
        description: The 97.5% point. Null where the mart has none, and for sums and means of its rows.
      - name: lacks
        description: What the estimate does not cover, as in the mart. Null if it is complete.
      - name: is_simulated
        description: "{{ doc('is_simulated') }}"
      - name: is_current
        description: "{{ doc('is_current') }}"

  - name: model_files
    description: >
      Every file in the study's own models/ folder, in every build.
    data_tests:
      - one_row_per:
          arguments: {columns: [run_id, path]}
    columns:
      - name: run_id
        description: "{{ doc('run_id') }}"
      - name: path
        description: The file, from the study's folder.
      - name: sha256
        description: The SHA-256 hash of its bytes.
      - name: is_current
        description: "{{ doc('is_current') }}"
