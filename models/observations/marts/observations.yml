models:
  - name: exposure_observations
    description: >
      Every observation from report to estimate. One that was split has a row for each piece.
    data_tests:
      - one_row_per:
          arguments: {columns: [observation_id, sex, age]}
    columns:
      - name: observation_id
        data_type: integer
        description: The observation's number in this build, which its pieces share.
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
      - name: source
        data_type: varchar
        description: The survey. Where none was named, the file's source or path.
      - name: definition
        data_type: varchar
        description: How exposure was defined or measured, as it was written.
      - name: reported_sex
        data_type: varchar
        description: The sex that it was reported for.
      - name: reported_age
        data_type: varchar
        description: The ages that it was reported for.
      - name: reported
        data_type: double
        description: The value as it was reported, or tabulated from microdata.
      - name: reported_se
        data_type: double
        description: Its standard error, reported or imputed. Null if the series has no measure of uncertainty.
      - name: variance_from
        data_type: varchar
        description: Where that came from.
      - name: sample_size
        data_type: double
        description: The people in it, where known.
      - name: reported_sd
        data_type: double
        description: The standard deviation between them, where known.
      - name: is_tabulated
        data_type: boolean
        description: True if it was tabulated from microdata.
      - name: is_outlier
        data_type: boolean
        description: True if it was marked an outlier.
      - name: left_out
        data_type: varchar
        description: Why the model was not given it. Null if it was.
      - name: crosswalk_beta
        data_type: double
        description: What was taken from it on the crosswalk's scale. Null for the reference definition.
      - name: adjusted
        data_type: double
        description: The value after the crosswalk.
      - name: adjusted_se
        data_type: double
        description: Its standard error, with the crosswalk's doubt.
      - name: sex
        data_type: varchar
        description: The piece's sex.
      - name: age
        data_type: varchar
        description: The piece's ages.
      - name: split_share
        data_type: double
        description: The piece's share of the observation's people.
      - name: split
        data_type: double
        description: The piece's value. Weighted by split_share, the pieces average to `adjusted`.
      - name: split_se
        data_type: double
        description: Its standard error.
      - name: model_age
        data_type: varchar
        description: The modelled band that the piece lies in.
      - name: model_input
        data_type: double
        description: What the piece says of that whole band, which is what ST-GPR is given.
      - name: non_sampling_sd
        data_type: double
        description: The further error that ST-GPR allows it.
      - name: stage_one
        data_type: double
        description: "{{ doc('stage_one') }}"
      - name: stage_two
        data_type: double
        description: "{{ doc('stage_two') }}"
      - name: stage_three
        data_type: double
        description: "{{ doc('stage_three') }}"
      - name: estimate
        data_type: double
        description: The final estimate here. With `model` dismod, the fit over the row's own ages and sexes, before raking.
      - name: held_out
        data_type: double
        description: What the model predicted here with this survey held out.
      - name: held_out_lower
        data_type: double
        description: The 2.5% point of that prediction.
      - name: held_out_upper
        data_type: double
        description: Its 97.5% point.
      - name: path
        data_type: varchar
        description: "{{ doc('path') }}"
      - name: row_number
        data_type: bigint
        description: The row in that file. Null for a tabulation, which comes from many.
      - name: citation
        data_type: varchar
        description: The file's citation.
      - name: record_id
        data_type: bigint
        description: "{{ doc('record_id') }}"
      - name: is_simulated
        data_type: boolean
        description: "{{ doc('is_simulated') }}"

  - name: crosswalks
    description: >
      Each alternative definition's difference from the reference.
    data_tests:
      - one_row_per:
          arguments: {columns: [risk, category, definition]}
    columns:
      - name: risk
        data_type: varchar
        description: "{{ doc('risk') }}"
      - name: category
        data_type: varchar
        description: "{{ doc('series_category') }}"
      - name: definition
        data_type: varchar
        description: The parts in which it departs from the reference.
      - name: scale
        data_type: varchar
        description: log, logit or plain.
      - name: beta
        data_type: double
        description: This definition less the reference, on the scale. It is subtracted from observations.
      - name: beta_se
        data_type: double
        description: Its standard error.
      - name: gamma
        data_type: double
        description: Its variance between studies.
      - name: is_supplied
        data_type: boolean
        description: True if all of its parts were supplied, and none fitted.
      - name: is_simulated
        data_type: boolean
        description: "{{ doc('is_simulated') }}"

  - name: crosswalk_pairs
    description: >
      The comparisons of two definitions that crosswalks were fitted to.
    columns:
      - name: risk
        data_type: varchar
        description: "{{ doc('risk') }}"
      - name: category
        data_type: varchar
        description: "{{ doc('series_category') }}"
      - name: definition
        data_type: varchar
        description: The first definition.
      - name: compared_with
        data_type: varchar
        description: The second.
      - name: origin
        data_type: varchar
        description: "`within a study`, `between studies` or `supplied`."
      - name: location
        data_type: varchar
        description: "{{ doc('location') }}"
      - name: sex
        data_type: varchar
        description: "{{ doc('sex') }}"
      - name: age
        data_type: varchar
        description: The first one's ages. Ages with a zero are pooled with their neighbours.
      - name: source
        data_type: varchar
        description: The first one's survey.
      - name: year
        data_type: integer
        description: Its year.
      - name: other_source
        data_type: varchar
        description: The second one's survey.
      - name: other_year
        data_type: integer
        description: Its year.
      - name: scale
        data_type: varchar
        description: log, logit or plain.
      - name: difference
        data_type: double
        description: The first less the second, on the scale.
      - name: se
        data_type: double
        description: Its standard error.
      - name: is_trimmed
        data_type: boolean
        description: True if the fit left it out as an outlier.
      - name: record_id
        data_type: bigint
        description: "{{ doc('record_id') }}"
      - name: is_simulated
        data_type: boolean
        description: "{{ doc('is_simulated') }}"
