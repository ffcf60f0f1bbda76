name: burdenhouse
profile: burdenhouse

model-paths: [models, python_models]
macro-paths: [macros]
seed-paths: [seeds]
test-paths: [tests/dbt]

flags:
  send_anonymous_usage_stats: false

vars:
  # The number of draw columns. `burdenhouse build` and `burdenhouse dbt` pass the study's own.
  draws: 500
  # Each part's tag, and the input tables that call for it. A build leaves out the parts that have no rows.
  parts:
    observations: [survey_microdata, exposure_observations]

seeds:
  burdenhouse:
    +schema: reference
    +persist_docs: {relation: true, columns: true}

models:
  burdenhouse:
    +materialized: table
    +schema: intermediate
    staging: &staging
      +schema: staging
      +tags: [staging]
    partitioned:
      +tags: [partitioned]
    marts: &marts
      +schema: marts
      +tags: [marts]
      +persist_docs: {relation: true, columns: true}
    observations:
      +tags: [observations]
      staging: *staging
      marts: *marts
    audit:
      +schema: audit
      +tags: [audit]
      +materialized: view
      +persist_docs: {relation: true, columns: true}
