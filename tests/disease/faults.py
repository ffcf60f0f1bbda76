"""Disease inputs with something wrong, and the rows that each expectation must name."""

BAD_SETTINGS = """
disease_models:
  - {cause: Gout, remission: 0, duration: 2 years}
  - {cause: Asthma, duration: 5}
  - {cause: Psoriasis, excess_mortality: {0-40: 0, 40+: [0, 1]}}
  - {cause: Migraine, incidence: [2, 1]}
  - {cause: Malaria}
exposure_models:
  - {risk: Smoking, smoothness: 10}
"""
SETTING_FAULTS = [
    "`duration` is 1 / `remission`",
    "`duration` cannot be 5",
    "the ages of `excess_mortality` overlap",
    "`incidence` cannot be [2, 1]",
    "Malaria has no rows in `disease_observations`",
    "`smoothness` is a setting of `model: dismod`",
]
BAD_VALUES = {
    "disease_observations": """\
cause,location,year,age,measure,metric,val,lower,upper
Gout,PER,2019,40-44,prevalance,,0.1,,
Gout,PER,2019,40-44,prevalence,Number,100,,
Gout,PER,2019,40-44,Deaths,,0.5,,
Asthma,PER,2019,40-44,prevalence,,4.5,,
Asthma,PER,2019,40-44,incidence,,250,,
Psoriasis,PER,2019,40-44,prevalence,,0.02,1.5,2.5
Migraine,PER,2019,40-44,prevalence,,0.1,,
Migraine,PER,2019,40-44,Prevalence,,0.2,,
Gout,PER,2019,45-49,Lifetime prevalence,,0.1,,
Gout,PER,2019,50-54,-5,,0.1,,
""",
    "exposure_observations": "risk,location,year,category,val\nSmoking,PER,2019,current,0.2",
}
VALUE_FAULTS = {
    "disease_measure_is_known": "rows 2, 10-11",
    "disease_rows_are_rates": "rows 3-4",
    "disease_values_are_possible": "rows 5-6",
    "disease_uncertainty_is_possible": "row 7",
    "disease_rows_agree": "rows 8-9",
}

UNUSABLE_SETTINGS = "disease_models: [{cause: Migraine, covariates: [log(income)]}]"
UNUSABLE = {
    "disease_observations": """\
cause,location,year,sex,age,measure,val,se
Cervical cancer,PER,2019,Male,40-44,prevalence,0.1,0.01
Gout,PER,2019,,40-44,incidence,0.01,0.001
Asthma,PER,2019,,40-44,prevalence,0.1,0.01
Asthma,PER,2019,,40-49,SMR,2,0.1
Asthma,PER,2019,,40-44,all-cause mortality,0.01,
Migraine,PER,2019,,40-44,prevalence,0.1,0.01
""",
    "covariates": "covariate,location,val\nincome,PER,0",
}
MATCHING_FAULTS = {
    "disease_has_a_row_in_use": "inputs/disease_observations.csv, row 2",
    "disease_can_be_fitted": "inputs/disease_observations.csv, rows 3, 5",
    "disease_covariates_can_be_used": "inputs/covariates.csv, row 2",
}

#: What each warning of the simulated study must mention.
WARNINGS = {
    "disease_covariates_have_no_holes": "Venezuela",
    "disease_measures_are_consistent": "Gout: ",
    "disease_measures_are_determined": "Cervical cancer has only prevalence",
    "disease_coefficients_are_determined": "Cervical cancer: cov_registry",
    "disease_observations_have_errors": "studies.csv, row 31",
    "disease_places_have_population": "Colombia",
    "disease_estimates_are_near_their_data": "Otitis media in 2 place(s)",
}
#: The layer, and a change to the built warehouse.
CORRUPTIONS = {
    "disease_fit_converged": (
        "intermediate",
        "update intermediate.int_disease_fits set is_converged = false",
    ),
    "disease_rates_do_not_zigzag": (
        "intermediate",
        "update intermediate.int_disease_estimates set val = val * 1.3 where age_start % 10 = 0",
    ),
    "disease_estimates_are_possible": ("marts", "update marts.disease_estimates set val = 2 * upper"),
}
NAMES = {*VALUE_FAULTS, *MATCHING_FAULTS, *WARNINGS, *CORRUPTIONS}
