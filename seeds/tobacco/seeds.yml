version: 2

seeds:
  - name: tobacco_constants
    description: The thresholds and factors of the smoking method. One row per constant.
    config:
      column_types: {name: varchar, val: double, meaning: varchar, citation: varchar}
      meta:
        source: >-
          GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, smoking. The outlier thresholds,
          which it does not print, are figures in IHME's public GBD 2019 analysis code.
        licence: CC BY 4.0. The thresholds are facts; IHME's code is not used.
    columns:
      - {name: name, description: The key.}
      - {name: val, description: The value.}
      - {name: meaning, description: What it decides.}
      - {name: citation, description: Where it is given.}

  - name: tobacco_limits
    description: The range outside which a mean is taken for a slip of units. One row per indicator.
    config:
      column_types: {indicator: varchar, lowest: double, highest: double}
      meta:
        source: Chosen for burdenhouse, wide enough to hold any population's mean.
        licence: That of burdenhouse.
    columns:
      - {name: indicator, description: The indicator.}
      - {name: lowest, description: "The lowest mean that is accepted, in its unit."}
      - {name: highest, description: The highest.}
