sources:
  - name: raw
    schema: raw
    tables:
      - name: growth_overlap
        description: >-
          The share of children in each combination of stunting, wasting and underweight, and the factor by which
          that combination's risk departs from the product of the three.
        config:
          meta:
            required: stunting wasting underweight val
            optional: sex age interaction
            kinds: {stunting: text, wasting: text, underweight: text, interaction: number}
            unused: no unadjusted relative risks that it applies to, or a more specific row holds
