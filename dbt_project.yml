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
    development: [covariates]
    mechanisms: []
    shifts: [shifts]
    mediation: []
    disease: [disease_settings]
    derived_burden: [disease_settings]
    scenarios: [scenario_settings, projection_settings]
    projection: [projection_settings]
    life_tables: [life_table_settings]
    microenvironments: []
  # The parts that hold mechanisms. Their own `inputs.yml` and their wiring call for them too.
  # A PAF of a later one replaces that of an earlier one.
  mechanism_parts: [shares, tobacco, alcohol, cells, births, shifts, cohorts, work, reallocation]

seeds:
  burdenhouse:
    +schema: reference
    +persist_docs: {relation: true, columns: true}
    shares: {+tags: [shares]}
    tobacco: {+tags: [tobacco]}
    alcohol: {+tags: [alcohol]}
    cells: {+tags: [cells]}
    births: {+tags: [births]}
    shifts: {+tags: [shifts]}
    cohorts: {+tags: [cohorts]}
    work: {+tags: [work]}
    derived_burden: {+tags: [derived_burden]}
    reallocation: {+tags: [reallocation]}
    projection: {+tags: [projection]}

models:
  burdenhouse:
    +materialized: table
    +schema: intermediate
    staging: &staging
      +schema: staging
      +tags: [staging]
    partitioned:
      +tags: [partitioned]
      # `summed`: a parent place's rows are the sums of its parts'. `stored`: the marts read it.
      int_place_draws: {+tags: [summed]}
      int_place_sevs: {+tags: [summed]}
      int_estimates: {+tags: [stored]}
      int_sev_estimates: {+tags: [stored]}
      int_cell_means: {+tags: [stored]}
    marts: &marts
      +schema: marts
      +tags: [marts]
      +persist_docs: {relation: true, columns: true}
    observations:
      +tags: [observations]
      staging: *staging
      marts: *marts
    development: {+tags: [development], staging: *staging, marts: *marts}
    mediation: {+tags: [mediation], staging: *staging, marts: *marts}
    disease: {+tags: [disease], staging: *staging, marts: *marts}
    derived_burden: {+tags: [derived_burden], staging: *staging, marts: *marts}
    scenarios: {+tags: [scenarios], staging: *staging, marts: *marts, partitioned: &partitioned {+tags: [partitioned]}}
    projection: {+tags: [projection], staging: *staging, marts: *marts, partitioned: *partitioned}
    life_tables: {+tags: [life_tables], staging: *staging, marts: *marts, partitioned: *partitioned}
    microenvironments: {+tags: [microenvironments], staging: *staging}
    mechanisms: {+tags: [mechanisms], staging: *staging}
    shares: {+tags: [shares], staging: *staging, marts: *marts}
    tobacco: {+tags: [tobacco], staging: *staging, marts: *marts}
    alcohol: {+tags: [alcohol], staging: *staging, marts: *marts}
    cells: {+tags: [cells], staging: *staging, marts: *marts}
    births: {+tags: [births], staging: *staging, marts: *marts}
    shifts: {+tags: [shifts], staging: *staging, marts: *marts}
    cohorts: {+tags: [cohorts], staging: *staging, marts: *marts}
    work: {+tags: [work], staging: *staging, marts: *marts}
    reallocation: {+tags: [reallocation], staging: *staging, marts: *marts}
    audit:
      +schema: audit
      +tags: [audit]
      +materialized: view
      +persist_docs: {relation: true, columns: true}
