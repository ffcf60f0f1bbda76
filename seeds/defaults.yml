seeds:
  - name: default_relative_risks
    description: The relative risks that the appendix prints. One row per risk, cause, band and category.
    config:
      column_types: {risk: varchar, cause: varchar, sex: varchar, age_start: double, age_end: double,
        measure: varchar, category: varchar, level: double, per: double, val: double, lower: double, upper: double,
        citation: varchar}

  - name: default_shifts
    description: The shifts of a mediator that the appendix prints. One row per risk, mediator, band and level.
    config:
      column_types: {risk: varchar, mediator: varchar, sex: varchar, age_start: double, age_end: double,
        level: double, per: double, val: double, lower: double, upper: double, citation: varchar}
