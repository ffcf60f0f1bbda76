sources:
  - name: raw
    schema: raw
    tables:
      - name: fracture_shares
        description: The share of an external cause's burden that is due to a kind of fracture.
        config:
          meta:
            required: cause fracture val
            optional: location year sex age measure lower upper
            kinds: {fracture: cause, measure: measure_scope}
            unused: no burden or fracture PAF that it applies to, or a more specific row holds

      - name: drink_driving_victims
        description: Of the deaths in crashes of drunk drivers of one sex and age, the share in each sex and age.
        config:
          meta:
            required: cause val
            optional: location driver_sex driver_age sex age deaths_per_crash
            kinds: {driver_sex: sex, driver_age: text, deaths_per_crash: number}
            unused: no drivers with a PAF that it applies to, or a more specific row holds
