models:
  - name: decomposition
    description: >
      The change in all-age attributable burden between every two years, divided by Das Gupta's method.
      population_growth, population_ageing, exposure, risk_deleted_rate and unexplained sum to the change. It is
      worked out when it is read, so filter on the place and the years.
    data_tests:
      - one_row_per:
          arguments: {columns: [location, from_year, to_year, sex, risk, cause, measure]}
    columns:
      - name: location
        description: "{{ doc('location') }}"
      - name: iso3
        description: "{{ doc('iso3') }}"
      - name: from_year
        description: "{{ doc('from_year') }}"
      - name: to_year
        description: "{{ doc('to_year') }}"
      - name: sex
        description: "{{ doc('sex') }}"
      - name: risk
        description: "{{ doc('risk') }}"
      - name: cause
        description: "{{ doc('cause') }}"
      - name: measure
        description: "{{ doc('measure') }}"
      - name: from_number
        description: Attributable deaths or years in the earlier year.
      - name: to_number
        description: Attributable deaths or years in the later year.
      - name: change
        description: to_number - from_number. Where it is null, so are its parts.
      - name: population_growth
        description: from_number times the growth of the all-age population, in each computed place and sex.
      - name: population_ageing
        description: The rest of the effect of the change in population by age.
      - name: exposure
        description: The effect of the change in this risk's exposure, measured as PAF / (1 - PAF).
      - name: risk_deleted_rate
        description: The effect of the change in the rate that there would be without this risk.
      - name: unexplained
        description: The change that could not be divided. `lacks` says why.
      - name: scaled_exposure
        description: >
          This risk's share of the exposure effect of All risk factors. Unlike `exposure`, it adds up over risks, and
          it is no part of this row's sum. Null for a risk under a parent that has a PAF of its own.
      - name: lacks
        description: "What the row lacks, as a list of: exposure, ages, causes, places, population, cells, method."
      - name: is_complete
        description: "{{ doc('is_complete') }}"
      - name: location_level
        description: "{{ doc('location_level') }}"
      - name: risk_level
        description: "{{ doc('risk_level') }}"
      - name: cause_level
        description: "{{ doc('cause_level') }}"
      - name: is_simulated
        description: "{{ doc('is_simulated') }}"
