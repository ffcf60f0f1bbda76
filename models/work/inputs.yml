sources:
  - name: raw
    schema: raw
    tables:
      - name: workplace_exposure
        description: The share of an industry's workers who are in a category of exposure, such as high or low.
        config:
          meta:
            required: risk industry category val
            optional: location lower upper
            kinds: {industry: text}
            unused: a duplicate, for another place, or a more specific row holds

      - name: turnover_factors
        description: >
          People ever exposed between `shortest_latency` and `longest_latency` years ago, for each one exposed in an
          average year of that time.
        config:
          meta:
            required: risk shortest_latency longest_latency val
            optional: sex age lower upper
            kinds: {shortest_latency: number, longest_latency: number}
            unused: a duplicate, no exposure that it applies to, or a more specific row holds
