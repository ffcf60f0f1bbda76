models:
  - name: risk_curves
    description: >
      The study's relative risks, supplied and fitted. A PAF divides a curve by its value at the TMREL.
    data_tests:
      - one_row_per:
          arguments: {columns: [risk, cause, sex, age, measure, category, level]}
    columns:
      - name: risk
        description: "{{ doc('risk') }}"
        data_tests: [not_null]
      - name: cause
        description: "{{ doc('cause') }}"
        data_tests: [not_null]
      - name: sex
        description: "{{ doc('sex') }}"
      - name: age
        description: "{{ doc('age') }}"
      - name: measure
        description: The measure that the row is limited to. Null for all.
      - name: category
        description: The category of exposure that has this relative risk.
      - name: level
        description: The exposure at this point on a curve.
      - name: per
        description: The units of exposure for which a log-linear risk multiplies by val.
      - name: val
        description: The relative risk.
        data_tests: [not_null]
      - name: lower
        description: "{{ doc('lower') }}"
      - name: upper
        description: "{{ doc('upper') }}"
      - name: unit
        description: "{{ doc('unit') }}"
      - name: is_fitted
        description: True if it was fitted to relative_risk_studies. Its bounds then take the age factor as known.
      - name: inner_lower
        description: A fitted risk's 2.5% point from the uncertainty of beta alone, as IHME's without heterogeneity.
      - name: inner_upper
        description: The same 97.5% point.
      - name: outer_lower
        description: A fitted risk's 2.5% point with heterogeneity between studies, as IHME's with it.
      - name: outer_upper
        description: The same 97.5% point.
      - name: burden_of_proof
        description: The relative risk nearest to none that still fits the evidence. The score is made from it.
      - name: age_factor
        description: The attenuation factor that was applied at this age.
      - name: record_id
        description: The input row of a supplied risk. For a fitted one, see marts.evidence_rows.
      - name: citation
        description: For a built-in relative risk, where the GBD 2021 risk factors appendix prints it.
      - name: is_simulated
        description: "{{ doc('is_simulated') }}"
