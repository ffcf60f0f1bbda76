version: 2

seeds:
  - name: household_terms
    description: The regression of ln(excess PM2.5 in µg/m³) among people who cook with solid fuel. One row per term.
    config:
      column_types: {term: varchar, val: double, lower: double, upper: double}
      meta:
        source: >-
          GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, household air pollution,
          table 5.
        licence: CC BY 4.0.
    columns:
      - {name: term, description: "The term. `income` is for each dollar of lag-distributed income per person."}
      - {name: val, description: The coefficient.}
      - {name: lower, description: Its 2.5% point.}
      - {name: upper, description: Its 97.5% point.}

  - name: household_fuels
    description: The categories of household exposure that have a built-in level. One row per category.
    config:
      column_types: {category: varchar, term: varchar}
      meta:
        source: >-
          GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, household air pollution,
          table 5. It prints no coefficient for solid fuel as a whole: taking wood's is our assumption.
        licence: CC BY 4.0.
    columns:
      - {name: category, description: "The category, in lower case."}
      - {name: term, description: Its row of `household_terms`.}

  - name: household_ratios
    description: Excess PM2.5 as a multiple of that of women. One row per band.
    config:
      column_types:
        {people: varchar, sex: varchar, age_start: double, age_end: double, val: double, lower: double, upper: double}
      meta:
        source: >-
          GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, household air pollution,
          the text under table 6.
        licence: CC BY 4.0.
    columns:
      - {name: people, description: The band's name.}
      - {name: sex, description: "Male, Female or Both."}
      - {name: age_start, description: "The first age in the band, in years."}
      - {name: age_end, description: The age at which the band ends.}
      - {name: val, description: The ratio.}
      - {name: lower, description: Its 2.5% point.}
      - {name: upper, description: Its 97.5% point.}
