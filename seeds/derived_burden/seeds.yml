version: 2

seeds:
  - name: default_cause_codes
    description: The ICD-10 codes of the causes whose codes are printed. A range ends at its last code exactly.
    config:
      column_types: {cause: varchar, code: varchar, citation: varchar}
      meta: &appendix
        source: >-
          GBD 2021 Upper Respiratory Infections and Otitis Media Collaborators, Lancet Infect Dis 2024,
          doi 10.1016/S1473-3099(24)00430-4, appendix 1
        licence: Only its figures are taken, with credit.
    columns:
      - &cause {name: cause, description: The cause.}
      - {name: code, description: "A code or a range of codes, as printed."}
      - &citation {name: citation, description: The place in the appendix.}

  - name: default_durations
    description: How long an episode lasts, which turns period prevalence into point prevalence.
    config:
      column_types: {cause: varchar, duration_days: double, citation: varchar}
      meta: *appendix
    columns:
      - *cause
      - {name: duration_days, description: The length of an episode in days.}
      - *citation

  - name: default_severity_splits
    description: How cases divide among sequelae. Chronic otitis media's shares of hearing loss are not printed.
    config:
      column_types:
        {cause: varchar, part_of: varchar, sequela: varchar, val: double, lower: double, upper: double, citation: varchar}
      meta: *appendix
    columns:
      - *cause
      - {name: part_of, description: The sequela whose cases are divided. Blank for all the cause's cases.}
      - &sequela {name: sequela, description: "The sequela, in lower case and without the cause's name."}
      - {name: val, description: Its share of those cases.}
      - &lower {name: lower, description: The 2.5% point.}
      - &upper {name: upper, description: The 97.5% point.}
      - *citation

  - name: default_disability_weights
    description: The disability weights of the sequelae.
    config:
      column_types: {cause: varchar, sequela: varchar, val: double, lower: double, upper: double, citation: varchar}
      meta: *appendix
    columns:
      - *cause
      - *sequela
      - {name: val, description: "The weight, from 0 for full health to 1 for death."}
      - *lower
      - *upper
      - *citation
