models:
  - name: disease_estimates
    description: >
      Each disease's prevalence and rates, as far as its observations and settings determine them.
    data_tests:
      - one_row_per:
          arguments: {columns: [cause, location, year, sex, age, measure]}
    columns:
      - name: cause
        data_type: varchar
        description: The disease. Each is modelled by itself, so a parent cause is not the sum of those under it.
      - name: location
        data_type: varchar
        description: "{{ doc('location') }}"
      - name: iso3
        data_type: varchar
        description: "{{ doc('iso3') }}"
      - name: year
        data_type: integer
        description: "{{ doc('year') }}"
      - name: sex
        data_type: varchar
        description: "{{ doc('sex') }}"
      - name: age
        data_type: varchar
        description: "{{ doc('age') }}"
      - name: measure
        data_type: varchar
        description: prevalence, incidence, remission, excess mortality or cause-specific mortality.
      - name: val
        data_type: double
        description: "The posterior mode: a proportion for prevalence, and otherwise a rate per person-year."
      - name: lower
        data_type: double
        description: "{{ doc('lower') }}"
      - name: upper
        data_type: double
        description: "{{ doc('upper') }}"
      - name: place_has_data
        data_type: boolean
        description: False where the place, and every place within it, has no observations of this disease.
      - name: years_from_data
        data_type: integer
        description: The years to the place's nearest observation.
      - name: age_start
        data_type: double
        description: "{{ doc('age_start') }}"
      - name: age_end
        data_type: double
        description: "{{ doc('age_end') }}"
      - name: is_simulated
        data_type: boolean
        description: "{{ doc('is_simulated') }}"

  - name: disease_draws
    description: >
      Draws of the estimates, joint over places, years, ages and measures. By default, of prevalence in the last year.
    data_tests:
      - one_row_per:
          arguments: {columns: [cause, location, year, sex, age, measure]}
    columns:
      - name: cause
        data_type: varchar
        description: The disease. Each is modelled by itself, so a parent cause is not the sum of those under it.
      - name: location
        data_type: varchar
        description: "{{ doc('location') }}"
      - name: iso3
        data_type: varchar
        description: "{{ doc('iso3') }}"
      - name: year
        data_type: integer
        description: "{{ doc('year') }}"
      - name: sex
        data_type: varchar
        description: "{{ doc('sex') }}"
      - name: age
        data_type: varchar
        description: "{{ doc('age') }}"
      - name: measure
        data_type: varchar
        description: prevalence, incidence, remission, excess mortality or cause-specific mortality.
      - name: draws
        data_type: "float[]"
        description: The draws, in the same order in every row.
      - name: is_simulated
        data_type: boolean
        description: "{{ doc('is_simulated') }}"

  - name: disease_observations
    description: >
      Each observation of a disease beside its fit.
    data_tests:
      - one_row_per:
          arguments: {columns: [record_id]}
    columns:
      - name: cause
        data_type: varchar
        description: The disease. Each is modelled by itself, so a parent cause is not the sum of those under it.
      - name: location
        data_type: varchar
        description: "{{ doc('location') }}"
      - name: iso3
        data_type: varchar
        description: "{{ doc('iso3') }}"
      - name: year
        data_type: integer
        description: "{{ doc('year') }}"
      - name: sex
        data_type: varchar
        description: "{{ doc('sex') }}"
      - name: age
        data_type: varchar
        description: "{{ doc('age') }}"
      - name: measure
        data_type: varchar
        description: What was observed, such as prevalence or standardized mortality ratio.
      - name: source
        data_type: varchar
        description: The survey's name, or else its file's source in study.yml.
      - name: study_covariates
        data_type: "map(varchar, double)"
        description: Those that are not at the reference, which is 0.
      - name: reported
        data_type: double
        description: The value, per person or per person-year.
      - name: reported_se
        data_type: double
        description: Its standard error, as given or from its interval.
      - name: sample_size
        data_type: double
        description: People for prevalence, and person-years for a rate.
      - name: left_out
        data_type: varchar
        description: Why the fit does not use it. Null if it does.
      - name: fitted
        data_type: double
        description: What the model expects this row to find, with its study covariates' bias and its measure's inconsistency. For an outlier, a prediction.
      - name: fitted_lower
        data_type: double
        description: "{{ doc('lower') }}"
      - name: fitted_upper
        data_type: double
        description: "{{ doc('upper') }}"
      - name: residual
        data_type: double
        description: The row less its fit, in SDs of its sampling and non-sampling error.
      - name: estimate
        data_type: double
        description: The estimate for the row's people, without those biases.
      - name: path
        data_type: varchar
        description: "{{ doc('path') }}"
      - name: row_number
        data_type: bigint
        description: The row in that file.
      - name: citation
        data_type: varchar
        description: The file's citation.
      - name: record_id
        data_type: bigint
        description: "{{ doc('record_id') }}"
      - name: is_simulated
        data_type: boolean
        description: "{{ doc('is_simulated') }}"

  - name: disease_coefficients
    description: >
      The effects of sex and of covariates.
    data_tests:
      - one_row_per:
          arguments: {columns: [cause, measure, kind, covariate]}
    columns:
      - name: cause
        data_type: varchar
        description: The disease. Each is modelled by itself, so a parent cause is not the sum of those under it.
      - name: measure
        data_type: varchar
        description: The rate that it acts on, or for a study covariate the observed measure.
      - name: kind
        data_type: varchar
        description: sex, country or study.
      - name: covariate
        data_type: varchar
        description: "Its name. `male` is males beside females, averaged over age."
      - name: beta
        data_type: double
        description: The log ratio for one unit more, or the log odds ratio between a bounded rate's bounds. Null if the observed places do not differ in it.
      - name: beta_se
        data_type: double
        description: Its posterior standard deviation.
      - name: is_simulated
        data_type: boolean
        description: "{{ doc('is_simulated') }}"

  - name: disease_models
    description: >
      How well each disease's model agrees with each observed measure.
    data_tests:
      - one_row_per:
          arguments: {columns: [cause, measure]}
    columns:
      - name: cause
        data_type: varchar
        description: The disease. Each is modelled by itself, so a parent cause is not the sum of those under it.
      - name: measure
        data_type: varchar
        description: What was observed, such as prevalence or standardized mortality ratio.
      - name: observations
        data_type: integer
        description: The rows in use.
      - name: surveys
        data_type: integer
        description: Their distinct places, years and sources.
      - name: places
        data_type: integer
        description: Their distinct places.
      - name: log_offset
        data_type: double
        description: What is added to values before their logarithm is taken.
      - name: survey_sd
        data_type: double
        description: The SD of the non-sampling error that a survey's rows share, on the log scale.
      - name: row_sd
        data_type: double
        description: That of each row's own.
      - name: inconsistency
        data_type: double
        description: The root mean square, on the log scale, of the bias by age that reconciles the measure with the others.
      - name: mean_residual
        data_type: double
        description: The weighted mean of ln(reported / estimate), less the effects of study covariates.
      - name: is_converged
        data_type: boolean
        description: False if the search stopped between 0.1 and 1 posterior SDs from the mode.
      - name: is_simulated
        data_type: boolean
        description: "{{ doc('is_simulated') }}"
