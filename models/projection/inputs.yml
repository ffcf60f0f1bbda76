sources:
  - name: raw
    schema: raw
    tables:
      - name: mortality_forecasts
        description: A forecast of a cause's death rate, at any scale. Only its ratio to the base year's is used.
        config:
          meta:
            required: cause year val
            optional: location sex age metric
            kinds: {year: any_year}
            unused: a duplicate, outside the projection, 0 in the base year, or a more specific row holds

      - name: mortality_drivers
        description: The coefficients of a regression of a cause's log death rate on covariates and the year.
        config:
          meta:
            required: cause covariate form val
            optional: location sex age
            kinds: {form: text}
            unused: a duplicate, no deaths that it applies to, or a forecast or a more specific row holds

      - name: fertility
        description: Births per woman in a year.
        config:
          meta:
            required: age val
            optional: location year
            kinds: {year: any_year}
            unused: a duplicate, outside the projection, or the rows of a nearer place hold

      - name: migration
        description: People who arrive in a year, less those who leave.
        config:
          meta:
            required: location val
            optional: year sex age
            kinds: {year: any_year}
            unused: a duplicate, or outside the projection

      - name: lags
        description: The years that a change of exposure takes to have its whole effect on a cause.
        config:
          meta:
            required: cause years
            kinds: {years: number}
            unused: a duplicate, no change that it applies to, or the row of a nearer cause holds
