version: 2

seeds:
  - name: benefit_lags
    description: How long a fall in PM2.5 exposure takes to have its whole effect on each cause.
    config:
      column_types:
        cause: varchar
        years: double
        note: varchar
      meta: &appendix
        source: >-
          Kuhn, Rothman, Turner, Solórzano and Hughes. Beyond attributable burden: estimating the avoidable burden of
          disease associated with household air pollution. PLOS ONE, doi:10.1371/journal.pone.0149669, methodological
          appendix
        licence: Published figures, quoted with credit
    columns:
      - name: cause
        description: The cause, which stands for those under it.
      - name: years
        description: The years over which the effect comes, in equal steps.
      - name: note
        description: What the appendix prints, and how it is read.

  - name: stove_terms
    description: >
      The slopes of the logit of the share of people who use solid fuel, from the appendix's footnote 3. Its intercept,
      3.40, is not needed, since a forecast starts from the base year's share.
    config:
      column_types:
        covariate: varchar
        coefficient: double
        per: double
        least: double
        most: double
        unit: varchar
      meta: *appendix
    columns:
      - name: covariate
        description: Its name in the `covariates` table.
      - name: coefficient
        description: The change in the logit for every `per` units.
      - name: per
        description: Income has no printed unit. It is read as thousands of dollars, since in dollars every share would be 0.
      - name: least
        description: A value under this is taken to be in the wrong unit.
      - name: most
        description: And one over this.
      - name: unit
        description: The unit of the covariate.
