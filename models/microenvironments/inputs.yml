sources:
  - name: raw
    schema: raw
    tables:
      - name: microenvironments
        description: Where the people in a category of exposure spend their day, and the concentration there.
        config:
          meta:
            required: risk category microenvironment share_of_day
            optional: location sex age concentration excess lower upper
            kinds: {microenvironment: text, share_of_day: number, concentration: number, excess: number}
            unused: a duplicate, no exposure without a level that it applies to, or a more specific day holds
