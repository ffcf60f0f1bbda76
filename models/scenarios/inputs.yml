sources:
  - name: raw
    schema: raw
    tables:
      - name: scenarios
        description: The exposure that people would have in each scenario.
        config:
          meta:
            required: scenario risk val
            optional: location year sex age category level sd lower upper
            kinds: {scenario: text, year: any_year}
            unused: a duplicate, no burden in its place, year, sex and age, or a more specific row holds
