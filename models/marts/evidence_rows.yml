models:
  - name: evidence_rows
    description: Every published result that was fitted, with its residual and its source.
    data_tests:
      - one_row_per:
          arguments: {columns: [record_id]}
    columns:
      - name: risk
        description: "{{ doc('risk') }}"
      - name: cause
        description: "{{ doc('cause') }}"
      - name: study_id
        description: The study, as the input names it.
      - name: ref_risk_lower
        description: The reference group's lowest exposure.
      - name: ref_risk_upper
        description: The reference group's highest exposure. Null if open-ended.
      - name: alt_risk_lower
        description: The compared group's lowest exposure.
      - name: alt_risk_upper
        description: The compared group's highest exposure. Null if open-ended.
      - name: ref_risk_cat
        description: The reference category.
      - name: alt_risk_cat
        description: The compared category.
      - name: ln_rr
        description: The published result, as a natural logarithm.
      - name: ln_rr_se
        description: Its standard error.
      - name: prediction
        description: The fitted ln RR for this comparison.
      - name: residual
        description: ln_rr less the prediction.
      - name: standardized_residual
        description: The residual over its standard deviation, heterogeneity included.
      - name: is_trimmed
        description: True if it was left out of the final fit as an outlier.
      - name: path
        description: "{{ doc('path') }}"
      - name: row_number
        description: Its row in that file.
      - name: citation
        description: The file's citation.
      - name: record_id
        description: "{{ doc('record_id') }}"
      - name: is_simulated
        description: "{{ doc('is_simulated') }}"
