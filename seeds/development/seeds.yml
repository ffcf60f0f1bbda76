version: 2

seeds:
  - name: sev_thresholds
    description: >-
      The risks whose PAFs of 1 count in the summary exposure value, as the share of people beyond a threshold.
      One row per risk and age band.
    config:
      column_types:
        {risk: varchar, age_start: double, age_end: double, side: varchar, threshold: double, note: varchar}
      meta:
        source: >-
          GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, step 5. WHO's limits of
          anaemia: as the documentation of the R package micronutr gives them.
        licence: CC BY 4.0. The limits are facts.
    columns:
      - name: risk
        description: The risk.
      - name: age_start
        description: The first age in the band, in years.
      - name: age_end
        description: The age at which the band ends; 125 for an open band.
      - name: side
        description: Whether the people who count are `above` or `below` the threshold.
      - name: threshold
        description: In the risk's unit.
      - name: note
        description: Where the row goes beyond the text.

  - name: decomposition_rules
    description: >-
      The pairs whose change is not divided by their PAF. One row per risk and cause, which holds for the causes
      under it.
    config:
      column_types: {risk: varchar, cause: varchar, driver: varchar, needs_paf_of_one: boolean, note: varchar}
      meta:
        source: "GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, section 3."
        licence: CC BY 4.0.
    columns:
      - name: risk
        description: The risk.
      - name: cause
        description: The cause.
      - name: driver
        description: >-
          What a change in the attributable rate is put down to: `exposure`; the risk-deleted `rate`; both, with
          the `sev` as the exposure; or `unknown`.
      - name: needs_paf_of_one
        description: False if the rule holds for any PAF that is supplied or estimated directly.
      - name: note
        description: Where the row departs from the text.

  - name: sdi_components
    description: The Socio-demographic Index and its three inputs, as covariates. One row for each.
    config:
      column_types:
        component: varchar
        names: varchar
        worst: double
        best: double
        is_log: boolean
        least: double
        most: double
        unit: varchar
      meta:
        source: >-
          GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, section 4. `least` and
          `most` are burdenhouse's own.
        licence: CC BY 4.0.
    columns:
      - name: component
        description: The index itself (`sdi`), or one of its inputs.
      - name: names
        description: The covariates that give it, in lower case, with `|` between them.
      - name: worst
        description: The value that scores 0.
      - name: best
        description: The value that scores 1.
      - name: is_log
        description: True if `worst` and `best` are natural logarithms.
      - name: least
        description: A value below this is refused as a slip of units.
      - name: most
        description: A value above this is refused as a slip of units.
      - name: unit
        description: What the value must be, as an error message says it.
