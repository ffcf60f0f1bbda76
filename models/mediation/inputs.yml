sources:
  - name: raw
    schema: raw
    tables:
      - name: mediation_effects
        description: >
          A risk's relative risk for a cause, with that risk adjusted for a mediator, or with the pathway through it.
        config:
          meta:
            required: risk mediator cause rr
            optional: >-
              rr_lower rr_upper adjusted_rr adjusted_rr_lower adjusted_rr_upper correlation
              mediator_rr mediator_rr_lower mediator_rr_upper per shift shift_lower shift_upper
            kinds:
              mediator: risk
              adjusted_rr: number
              adjusted_rr_lower: number
              adjusted_rr_upper: number
              correlation: number
              mediator_rr: number
              mediator_rr_lower: number
              mediator_rr_upper: number
              shift: number
              shift_lower: number
              shift_upper: number
            unused: its factor is not significant, has no PAF that it applies to, or another row holds
