models:
  - name: avoidable_burden
    description: >
      The burden that each scenario would avoid once its full effect is felt, with every roll-up. Parents and totals
      lie beside their parts, so filter on scenario, place, sex, age, risk and cause before summing.
    data_tests:
      - one_row_per:
          arguments: {columns: [scenario, location, year, sex, age, risk, cause, measure]}
    columns:
      - {name: scenario, data_type: varchar, description: "The scenario's name."}
      - {name: location, data_type: varchar, description: "{{ doc('location') }}"}
      - {name: iso3, data_type: varchar, description: "{{ doc('iso3') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - name: age
        data_type: varchar
        description: "An age band such as 25-29 or 95+, All ages, or Age-standardized (rates only)."
      - name: risk
        data_type: varchar
        description: "A risk that the scenario changes, or a parent of some. All risk factors has the whole scenario."
      - {name: cause, data_type: varchar, description: "{{ doc('cause') }}"}
      - {name: measure, data_type: varchar, description: "{{ doc('measure') }}"}
      - name: number
        data_type: double
        description: "Deaths or years avoided. Negative if the scenario adds to them. Null where none of it is known."
      - {name: number_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: number_upper, data_type: double, description: "{{ doc('upper') }}"}
      - name: rate_per_100k
        data_type: double
        description: "The number per 100,000 people of this sex and age, exposed or not. Null without population."
      - {name: rate_per_100k_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: rate_per_100k_upper, data_type: double, description: "{{ doc('upper') }}"}
      - name: paf
        data_type: double
        description: "The potential impact fraction, number / total_burden. Null where there is no burden."
      - {name: paf_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: paf_upper, data_type: double, description: "{{ doc('upper') }}"}
      - name: is_complete
        data_type: boolean
        description: "False if the total lacks some of its parts. `lacks` says which."
      - name: lacks
        data_type: varchar
        description: "What an incomplete total lacks, as a list of: exposure, ages (or sexes), causes, places."
      - {name: total_burden, data_type: double, description: "The cause's whole burden, without the scenario."}
      - name: population
        data_type: double
        description: "The people of this sex and age. Null if some of them are not known."
      - name: location_level
        data_type: integer
        description: "0 Global, 1 super-region, 2 region, 3 country, and more for places within a country."
      - {name: risk_level, data_type: integer, description: "0 for All risk factors, and one more for each step down."}
      - {name: cause_level, data_type: integer, description: "0 for All causes, and one more for each step down."}
      - {name: age_start, data_type: double, description: "{{ doc('age_start') }}"}
      - {name: age_end, data_type: double, description: "{{ doc('age_end') }}"}
      - {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}

  - name: avoidable_draws
    description: The draws of avoidable numbers, kept as those of attributable_draws are, and in the same order.
    columns:
      - {name: scenario, data_type: varchar, description: "The scenario's name."}
      - {name: location, data_type: varchar, description: "{{ doc('location') }}"}
      - {name: iso3, data_type: varchar, description: "{{ doc('iso3') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: age, data_type: varchar, description: "{{ doc('age') }}"}
      - {name: risk, data_type: varchar, description: "{{ doc('risk') }}"}
      - {name: cause, data_type: varchar, description: "{{ doc('cause') }}"}
      - {name: measure, data_type: varchar, description: "{{ doc('measure') }}"}
      - {name: draws, data_type: "float[]", description: "The avoidable number in each draw."}
      - {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}

  - name: scenario_exposure
    description: >
      The central exposure of each group that a scenario changes, once its rules have acted and everyone has it.
      It holds the risks whose PAF is generic.
    columns:
      - {name: scenario, data_type: varchar, description: "The scenario's name."}
      - {name: risk, data_type: varchar, description: "{{ doc('risk') }}"}
      - {name: location, data_type: varchar, description: "{{ doc('location') }}"}
      - {name: iso3, data_type: varchar, description: "{{ doc('iso3') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: age, data_type: varchar, description: "{{ doc('age') }}"}
      - {name: category, data_type: varchar, description: "Null for a mean."}
      - {name: val, data_type: double, description: "The mean, before any floor or cap, or the category's share."}
      - {name: level, data_type: double, description: "The category's exposure."}
      - {name: sd, data_type: double, description: "The spread between people, before any floor or cap."}
      - {name: floor, data_type: double, description: "Those in the spread who are below this are moved up to it."}
      - {name: cap, data_type: double, description: "Those in the spread who are above this are moved down to it."}
      - {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
