sources:
  - name: raw
    schema: raw
    tables:
      - name: tobacco_supply
        description: Cigarettes supplied or sold in a year, per person aged 15 or over, as each source reports them.
        config:
          meta:
            required: location year source val
            optional: outlier
            kinds: {year: any_year, outlier: flag}
            unused: an outlier, a duplicate, or no amounts smoked that it rescales
