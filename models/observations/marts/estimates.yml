models:
  - name: exposure_series
    description: >
      Exposure as it was modelled from observations, in every place, year, sex and age of each series.
    data_tests:
      - one_row_per:
          arguments: {columns: [risk, category, location, year, sex, age]}
    columns:
      - name: risk
        data_type: varchar
        description: "{{ doc('risk') }}"
      - name: category
        data_type: varchar
        description: "{{ doc('series_category') }}"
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
      - name: val
        data_type: double
        description: The mean exposure, or the share of people.
      - name: lower
        data_type: double
        description: "{{ doc('lower') }}"
      - name: upper
        data_type: double
        description: "{{ doc('upper') }}"
      - name: sd
        data_type: double
        description: The standard deviation between people around a mean, corrected to their usual levels.
      - name: stage_one
        data_type: double
        description: "{{ doc('stage_one') }}"
      - name: stage_two
        data_type: double
        description: "{{ doc('stage_two') }}"
      - name: stage_three
        data_type: double
        description: "{{ doc('stage_three') }}"
      - name: reconciled
        data_type: varchar
        description: "`raked` to the place above, `aggregated` from the places within, or null."
      - name: place_has_data
        data_type: boolean
        description: "{{ doc('place_has_data') }}"
      - name: years_from_data
        data_type: integer
        description: The years to the place's nearest observation.
      - name: observations
        data_type: integer
        description: How many observations, or pieces of them, fall in this very cell.
      - name: age_start
        data_type: double
        description: "{{ doc('age_start') }}"
      - name: age_end
        data_type: double
        description: "{{ doc('age_end') }}"
      - name: is_simulated
        data_type: boolean
        description: "{{ doc('is_simulated') }}"

  - name: exposure_draws
    description: >
      The draws of modelled exposure, in the study's places and years, or everywhere with `keep_draws: all`.
    columns:
      - name: risk
        data_type: varchar
        description: "{{ doc('risk') }}"
      - name: category
        data_type: varchar
        description: "{{ doc('series_category') }}"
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
      - name: draws
        data_type: "float[]"
        description: The draws of the mean or share, in the order of the burden's draws.
      - name: sd_draws
        data_type: "float[]"
        description: The draws of the SD between people, where there is one.
      - name: is_simulated
        data_type: boolean
        description: "{{ doc('is_simulated') }}"

  - name: exposure_models
    description: >
      How each series was modelled, and how well it predicts surveys that were held out.
    data_tests:
      - one_row_per:
          arguments: {columns: [risk, category]}
    columns:
      - name: risk
        data_type: varchar
        description: "{{ doc('risk') }}"
      - name: category
        data_type: varchar
        description: "{{ doc('series_category') }}"
      - name: model
        data_type: varchar
        description: "`st-gpr` or `dismod`. The latter has no stages, hyperparameters or held-out figures."
      - name: scale
        data_type: varchar
        description: log, logit or plain.
      - name: observations
        data_type: integer
        description: The observations in use, before splitting.
      - name: surveys
        data_type: integer
        description: Their distinct places, years and sources.
      - name: places
        data_type: integer
        description: Their distinct places.
      - name: stage_one
        data_type: varchar
        description: "`mixed` for one regression, or `ensemble` for several."
      - name: uncertainty
        data_type: varchar
        description: "`calibrated` or `published`."
      - name: zeta
        data_type: double
        description: The weight of a neighbouring place's data, for each step up the hierarchy.
      - name: time_decay
        data_type: double
        description: How fast a residual's weight falls with each year. GBD calls it lambda.
      - name: age_decay
        data_type: double
        description: How fast it falls with each five years of age. GBD calls it omega.
      - name: length_scale
        data_type: double
        description: The length scale of the Gaussian process, in years.
      - name: amplitude
        data_type: double
        description: Its standard deviation on the scale, averaged over the sexes.
      - name: held_out_count
        data_type: integer
        description: The values that were predicted with their survey held out. 0 with too few surveys.
      - name: held_out_rmse
        data_type: double
        description: The root mean square error of those predictions, in the series' own unit.
      - name: held_out_coverage
        data_type: double
        description: The share of those values that lie in their 95% predictive interval.
      - name: coefficients
        data_type: "struct(sex varchar, covariate varchar, val double, se double)[]"
        description: The regression's slopes on the scale, per unit of each covariate.
      - name: is_simulated
        data_type: boolean
        description: "{{ doc('is_simulated') }}"

  - name: ensemble_weights
    description: >
      The ensemble weights that were fitted to survey microdata.
    data_tests:
      - one_row_per:
          arguments: {columns: [risk, sex, family]}
    columns:
      - name: risk
        data_type: varchar
        description: "{{ doc('risk') }}"
      - name: sex
        data_type: varchar
        description: "{{ doc('sex') }}"
      - name: family
        data_type: varchar
        description: The family of distributions.
      - name: val
        data_type: double
        description: Its weight.
      - name: ks
        data_type: double
        description: The ensemble's Kolmogorov-Smirnov distance from the people, averaged over subsets.
      - name: family_ks
        data_type: double
        description: The same for this family alone.
      - name: is_simulated
        data_type: boolean
        description: "{{ doc('is_simulated') }}"
