models:
  - name: runs
    description: >
      Every build of this study. A failed one appears once a later one has succeeded.
    columns:
      - name: run_id
        description: "{{ doc('run_id') }}"
        data_tests: [unique, not_null]
      - name: status
        description: built, or failed. One that was stopped, or was never swapped in, has failed.
        data_tests:
          - accepted_values:
              arguments: {values: [built, failed]}
      - name: study
        description: The study's name.
      - name: is_simulated
        description: True if any source is marked as simulated.
      - name: started_at
        description: When the build started, in UTC.
      - name: finished_at
        description: When it ended, in UTC.
      - name: seconds
        description: How long it took.
      - name: draws
        description: The number of draws. 0 is central values.
      - name: seed
        description: The seed of the draws.
      - name: settings
        description: Every setting in force, as JSON.
      - name: versions
        description: The versions of burdenhouse, Python and the libraries, as JSON. `code` is a hash of those and of our code and seeds.
      - name: timings
        description: The seconds that each step took, as JSON.
      - name: partitions
        description: How many partitions the study was computed in.
      - name: partitions_reused
        description: How many of them an earlier build had already computed.
      - name: fits
        description: How many fits the study has.
      - name: fits_reused
        description: How many of them an earlier build or check had already made.
      - name: fingerprint
        description: A hash of the inputs, settings, own models, code and versions. Equal ones give equal results.
      - name: error
        description: Why a failed build failed.
      - name: headline_counts
        description: >
          How many rows each mart gave to audit.headline_results, as JSON. Null if the build kept none: it failed, or
          was made in format 0.
      - name: is_current
        description: "{{ doc('is_current') }}"

  - name: sources
    description: >
      Every input file of every build.
    data_tests:
      - one_row_per:
          arguments: {columns: [run_id, source_id]}
    columns:
      - name: run_id
        description: "{{ doc('run_id') }}"
      - name: source_id
        description: "{{ doc('source_id') }}"
      - name: input_table
        description: "{{ doc('input_table') }}"
      - name: path
        description: "{{ doc('path') }}"
      - name: sha256
        description: The SHA-256 hash of the file's bytes. For a file in a zip, that of the zip.
        data_tests: [not_null]
      - name: size_bytes
        description: The size of the file that was hashed.
      - name: row_count
        description: Its rows, without the header and empty ones.
      - name: source
        description: The source's key in study.yml.
      - name: citation
        description: The citation in study.yml, or else in the zip's citation.txt.
      - name: url
        description: Where the source is published.
      - name: licence
        description: The source's licence.
      - name: is_simulated
        description: True if the source is marked as simulated.
      - name: is_current
        description: "{{ doc('is_current') }}"

  - name: records
    description: >
      What became of each input row in every successful build.
    data_tests:
      - one_row_per:
          arguments: {columns: [run_id, record_id]}
    columns:
      - name: run_id
        description: "{{ doc('run_id') }}"
      - name: source_id
        description: "{{ doc('source_id') }}"
      - name: input_table
        description: "{{ doc('input_table') }}"
      - name: path
        description: "{{ doc('path') }}"
      - name: row_number
        description: The row in the file, as a spreadsheet numbers it.
      - name: record_id
        description: The row's id in its build's raw tables and marts.
      - name: fate
        description: used, or set aside.
        data_tests:
          - accepted_values:
              arguments: {values: [used, set aside]}
      - name: reason
        description: Why the row was set aside.
      - name: is_current
        description: "{{ doc('is_current') }}"

  - name: checks
    description: >
      Every expectation's result in every build, and the faults found while files were read.
    columns:
      - name: run_id
        description: "{{ doc('run_id') }}"
      - name: layer
        description: intake, raw, staging, intermediate, marts, study (its own models) or swap.
      - name: name
        description: The expectation's name.
      - name: relation
        description: The table that it ran on.
      - name: expectation
        description: Its Great Expectations type.
      - name: severity
        description: An error stops the build. A warning does not.
        data_tests:
          - accepted_values:
              arguments: {values: [error, warning]}
      - name: rule
        description: The fault that it looks for.
      - name: success
        description: True if it found none.
        data_tests: [not_null]
      - name: unexpected_count
        description: How many rows of the relation were at fault.
      - name: message
        description: For a failure, the files, rows, rule and mend.
      - name: is_current
        description: "{{ doc('is_current') }}"
