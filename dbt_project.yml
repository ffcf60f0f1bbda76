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

seeds:
  burdenhouse:
    +schema: reference
    +persist_docs: {relation: true, columns: true}

models:
  burdenhouse:
    +materialized: table
    +schema: intermediate
    staging:
      +schema: staging
      +tags: [staging]
    partitioned:
      +tags: [partitioned]
    marts:
      +schema: marts
      +tags: [marts]
      +persist_docs: {relation: true, columns: true}
    audit:
      +schema: audit
      +tags: [audit]
      +materialized: view
      +persist_docs: {relation: true, columns: true}
