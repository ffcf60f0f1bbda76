version: 2

seeds:
  - name: working_life
    description: The ages and years in which exposure at work counts. One row.
    config:
      column_types:
        first_age: integer
        years_averaged: integer
        citation: varchar
      meta:
        source: "GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, the risk chapters"
        licence: CC BY 4.0
    columns:
      - name: first_age
        description: The youngest age that is exposed at work.
      - name: years_averaged
        description: How many years, up to and including the study's, noise and particulates are averaged over.
      - name: citation
        description: The chapter, and the place in it.
