# `burdenhouse build` and `burdenhouse dbt` set the variable to a file inside the study.
burdenhouse:
  target: study
  outputs:
    study:
      type: duckdb
      path: "{{ env_var('BURDENHOUSE_DATABASE') }}"
      threads: 2
