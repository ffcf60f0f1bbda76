sources:
  - name: raw
    schema: raw
    tables:
      - name: reference_life_table
        description: The years of life that a death at each exact age loses.
        config:
          meta:
            required: age life_expectancy
            optional: sex
            kinds: {life_expectancy: number}
            unused: a duplicate, or no deaths that lack YLLs

      - name: deaths_by_code
        description: The number of deaths with each ICD-10 code as their underlying cause.
        config:
          meta:
            required: location year sex age code val
            kinds: {code: text}
            unused: deaths from its cause are supplied

      - name: cause_codes
        description: The ICD-10 codes, or ranges of them, that make up a cause.
        config:
          meta:
            required: cause code
            kinds: {code: text}
            unused: a duplicate, no deaths that it applies to, or a more specific row holds

      - name: prevalence
        description: The people who have a cause, or one sequela of it, at a point in time or within `recall_days`.
        config:
          meta:
            required: location year sex age cause val
            optional: sequela measure metric lower upper recall_days duration_days
            kinds: {sequela: text, measure: text, recall_days: number, duration_days: number}
            unused: other measure

      - name: severity_splits
        description: The share of a cause's cases, or of those of its sequela `part_of`, that have a sequela.
        config:
          meta:
            required: cause sequela val
            optional: part_of lower upper
            kinds: {sequela: text, part_of: text}
            unused: a duplicate, or no prevalence that it applies to

      - name: disability_weights
        description: The share of full health that a sequela takes away. Without one, the mean over a cause's cases.
        config:
          meta:
            required: cause val
            optional: sequela lower upper
            kinds: {sequela: text}
            unused: a duplicate, or no prevalence that it applies to
