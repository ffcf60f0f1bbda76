seeds:
  - name: default_relative_risks
    description: >-
      The relative risks that the appendix prints. One row per risk, cause, band, measure and category.
    config:
      column_types: {risk: varchar, cause: varchar, sex: varchar, age_start: double, age_end: double,
        measure: varchar, category: varchar, level: double, per: double, val: double, lower: double, upper: double,
        citation: varchar}
      meta: &appendix
        source: "GBD 2021 Risk Factors Collaborators, Lancet 2024; 403: 2162-203, appendix 1, the risk chapters"
        licence: CC BY 4.0
    columns:
      - &risk {name: risk, description: "A `risk` in the risks seed, or an indicator."}
      - {name: cause, description: "A `cause` in the causes seed, or an outcome."}
      - &sex {name: sex, description: "`Male` or `Female`; null for both."}
      - &age_start {name: age_start, description: "First age, in years; null for all ages."}
      - &age_end {name: age_end, description: "Age at which the row stops, exclusive; null for all ages."}
      - {name: measure, description: "`mortality` or `morbidity`; null for both."}
      - {name: category, description: "The category of exposure. The reference has 1, with no interval."}
      - &level {name: level, description: "The exposure at a point on a curve, in the risk's unit."}
      - &per {name: per, description: "The change in exposure that `val` is for, in the risk's unit."}
      - {name: val, description: The relative risk.}
      - &lower {name: lower, description: Lower end of the 95% interval.}
      - &upper {name: upper, description: Upper end of the 95% interval.}
      - &citation {name: citation, description: "The chapter and table, with any repair in brackets."}

  - name: default_shifts
    description: The shifts of a mediator that the appendix prints. One row per risk, mediator, band and level.
    config:
      column_types: {risk: varchar, mediator: varchar, sex: varchar, age_start: double, age_end: double,
        level: double, per: double, val: double, lower: double, upper: double, citation: varchar}
      meta: *appendix
    columns:
      - *risk
      - {name: mediator, description: The risk or indicator that is moved.}
      - *sex
      - *age_start
      - *age_end
      - *level
      - *per
      - {name: val, description: "The change, in the mediator's unit."}
      - *lower
      - *upper
      - *citation

  - name: ihme_labels
    description: What the labels in IHME's GBD 2019 tables of relative risks stand for. One row per kind and label.
    config:
      column_types: {kind: varchar, printed: varchar, risk: varchar, name: varchar, age: varchar, reason: varchar}
      meta:
        source: The labels of IHME's GBD 2019 PM2.5 curves and relative-risk workbook. The matches are model-labelled.
        licence: Labels only; none of IHME's values.
    columns:
      - name: kind
        description: "`curve` or `shift` for a PM2.5 file; `heading` or `category` for the workbook."
      - {name: printed, description: "IHME's label, less any age."}
      - {name: risk, description: The risk of its rows. A category with none is read alike under every risk.}
      - name: name
        description: >-
          Our name for the curve's cause, the shift's mediator or the category. For a heading, the indicator
          that takes its rows where the risk's mechanism is called for.
      - {name: age, description: The ages of a curve whose label has none.}
      - {name: reason, description: "Why its rows are set aside, if they are."}
