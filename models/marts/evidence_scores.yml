models:
  - name: evidence_scores
    description: The Burden of Proof of each fitted pair.
    data_tests:
      - one_row_per:
          arguments: {columns: [risk, cause]}
    columns:
      - name: risk
        description: "{{ doc('risk') }}"
      - name: cause
        description: "{{ doc('cause') }}"
      - name: score
        description: The mean ln RR of the most cautious curve that fits the evidence. Null with no significant effect.
      - name: stars
        description: 0 for no significant effect; then 1 to 5, for scores up to 0, ln 1.15, ln 1.5, ln 1.85 and above.
      - name: beta
        description: The multiplier of a curve's shape; or ln RR per unit; or the ln RR of the best-scoring categories.
      - name: beta_se
        description: The standard error of beta.
      - name: gamma
        description: The variance of beta between studies.
      - name: gamma_sd
        description: The standard deviation of gamma, from its Fisher information.
      - name: egger_p
        description: The one-sided p-value of the test for publication bias. GBD flags values below 0.05.
      - name: form
        description: spline, log_linear, dichotomous, categorical or ier.
      - name: study_count
        description: The number of studies.
      - name: row_count
        description: The number of comparisons.
      - name: trimmed_count
        description: How many of them were trimmed as outliers.
      - name: scored_from
        description: The lowest exposure that the score averages over.
      - name: scored_to
        description: The highest exposure that the score averages over.
      - name: bias_covariates
        description: The bias covariates that were selected.
      - name: notes
        description: Each fallback that the fit applied.
      - name: is_simulated
        description: "{{ doc('is_simulated') }}"
