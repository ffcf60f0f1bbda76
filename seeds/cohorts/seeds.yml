version: 2

seeds:
  - name: cohort_spans
    description: The ages and years in which a cohort's exposure counts. One row per risk.
    config:
      column_types:
        risk: varchar
        first_age: integer
        last_age: integer
        first_year: integer
        incidence_from: integer
        citation: varchar
      meta: &appendix
        source: "GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, the risk chapters"
        licence: CC BY 4.0
    columns:
      - name: risk
        description: A `risk` in the risks seed.
      - name: first_age
        description: The youngest age that counts.
      - name: last_age
        description: The oldest age that counts. Blank for no limit.
      - name: first_year
        description: The earliest year that counts. Blank for no limit.
      - name: incidence_from
        description: The year that the population's incidence must reach back to.
      - name: citation
        description: The chapter, and the place in it.

  - name: incidence_among_exposed
    description: Infections per person-year among the exposed, for places with none of their own. One row per indicator.
    config:
      column_types:
        indicator: varchar
        val: double
        lower: double
        upper: double
        citation: varchar
      meta: *appendix
    columns:
      - name: indicator
        description: The indicator that it stands in for.
      - name: val
        description: The pooled estimate.
      - name: lower
        description: The lower end of its 95% interval.
      - name: upper
        description: The upper end of its 95% interval.
      - name: citation
        description: The chapter, and the place in it.
