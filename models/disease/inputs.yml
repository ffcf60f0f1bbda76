sources:
  - name: raw
    schema: raw
    tables:
      - name: disease_observations
        description: What surveys, registries and GBD downloads found of a disease's prevalence and rates.
        config:
          meta:
            required: cause location year measure val
            optional: sex age metric se lower upper sample_size source outlier covariates
            kinds: {year: any_year, measure: text, outlier: flag}
            unused: not needed by any disease model
