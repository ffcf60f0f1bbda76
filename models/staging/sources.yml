sources:
  - name: raw
    schema: raw
    description: >
      Each input table as it was read: typed, with names matched to the hierarchies. `record_id` is
      source_id x 1,000,000,000 + the row number in the file. `set_aside` says why a row is not needed.
      `draws` holds a row's `draw_0`, `draw_1`, ... where its file has them.
    tables:
      - {name: settings, description: The study's settings. One row.}
      - {name: locations, description: The study's own places.}
      - {name: causes, description: The study's own causes.}
      - {name: risks, description: "The study's own risks, and its amendments to built-in ones."}
      - {name: names, description: "The study's own spellings of places, causes and risks."}
      - {name: population, description: "People by place, year, sex and age."}
      - {name: burden, description: "Deaths, YLLs, YLDs and DALYs by cause."}
      - {name: exposure, description: Mean exposures and the shares of categories.}
      - {name: relative_risks, description: "Relative risks by category, by level or per unit."}
      - {name: pafs, description: PAFs that were computed elsewhere.}
      - {name: tmrel, description: Theoretical minimum risk exposure levels.}
      - {name: ensemble_weights, description: The weights of the distribution families.}
      - {name: mediation, description: Mediation factors.}
      - {name: relative_risk_studies, description: Published results to fit.}
      - {name: age_pattern_studies, description: Published results by age.}
      - {name: age_attenuation, description: The share of a fitted risk that is left at each age.}
      - {name: evidence_settings, description: How each pair is fitted. One row per pair.}
      - {name: tmrel_rules, description: The risks whose TMREL is the minimum of their curves.}
      - {name: sources, description: This build's input files.}
      - {name: standard_population, description: The weights of age standardisation.}
      - {name: survey_microdata, description: One row per person who was surveyed.}
      - {name: exposure_observations, description: What surveys and reports found.}
      - {name: covariates, description: What exposure is predicted from.}
      - {name: crosswalks, description: Supplied differences between a definition and the reference.}
      - {name: crosswalk_pairs, description: Validation studies' differences between two definitions.}
      - {name: sd_corrections, description: The share of a modelled SD that lies between people's usual levels.}
      - {name: exposure_models, description: How each observed risk is modelled. One row per risk.}
      - {name: disease_settings, description: How each observed cause is modelled. One row per cause.}
      - {name: shifts, description: How far a risk moves a mediator.}
      - {name: scenario_settings, description: The scenarios of study.yml.}
      - {name: scenario_rules, description: "Their rules, in order."}
      - {name: set_aside_rows, description: "The input rows that give no value, with the reason."}
      - {name: wiring, description: What each mechanism that the study calls for reads.}
      - {name: exposed, description: "The risks, places and years of the tables that give exposure."}
  - name: history
    schema: history
    description: What every build recorded. Each build copies these tables from the warehouse before it.
    tables:
      - {name: runs, description: One row per build.}
      - {name: sources, description: One row per build and input file.}
      - {name: checks, description: One row per build and expectation.}
      - {name: record_ranges, description: Runs of neighbouring input rows with one fate.}
