version: 2

seeds:
  - name: fracture_risks_per_sd
    description: The printed relative risks of fracture for each SD of exposure. One row per risk and fracture.
    config:
      column_types:
        risk: varchar
        cause: varchar
        age_start: double
        val: double
        lower: double
        upper: double
        citation: varchar
      meta:
        source: GBD 2021 Risk Factors Collaborators, Lancet 2024; 403, 2162-203, appendix 1.
        licence: CC BY 4.0.
    columns:
      - {name: risk, description: A risk in `risks`.}
      - {name: cause, description: A fracture in `outcomes`.}
      - {name: age_start, description: The youngest age that it holds for.}
      - {name: val, description: The relative risk for each reference SD on the harmful side of the TMREL.}
      - {name: lower, description: The lower end of its 95% interval.}
      - {name: upper, description: The upper end of its 95% interval.}
      - {name: citation, description: Where the appendix prints it.}
