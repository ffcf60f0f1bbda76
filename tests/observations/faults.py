"""Observations with something wrong, and the rows that each expectation must name for them."""

import pandas as pd

HEART, OBSERVED = "Ischemic heart disease", "inputs/exposure_observations.csv"

BAD_SETTINGS = """\
exposure_models:
  - {risk: Drug use, total: anything}
  - {risk: Lead exposure, scale: log}
  - {risk: Zinc deficiency, covariates: [incom]}
  - {risk: Bullying victimization}
  - {risk: Kidney dysfunction, reference: measured + twice}
"""
BAD_VALUES = {
    "exposure": "risk,location,category,val\nSmoking,PER,current,0.2",
    "exposure_observations": """\
definition,risk,location,year,category,level,above,outlier,val,se,sd
,Smoking,PER,2010,current,,,,45,,
,Drug use,PER,2010,user,,,,0.1,,0.3
,Drug use,PER,2011,user,,,,0.1,-1,
,Lead exposure,PER,2010,,,,,-3,,
,Residential radon,South Asia (super-region),2010,,,,,50,,
,High body-mass index,PER,2010,,,30,,0.2,,
,Child stunting,PER,2010,,,,,-1,,1
,Low physical activity,PER,2010,low,300,,,0.2,,
,Low physical activity,PER,2011,low,400,,,0.2,,
,Iron deficiency,PER,2010,,,,yes,120,,
,Zinc deficiency,PER,2010,low,,,,0.1,,
,Unsafe sanitation,PER,2010,improved,,,,0.7,,
,Unsafe sanitation,PER,2010,unimproved,,,,0.4,,
measured,Kidney dysfunction,PER,2010,stage 3,,,,0.1,,
""",
    "survey_microdata": pd.DataFrame(
        [
            ("High LDL cholesterol", 999, None, 3),
            ("Chewing tobacco", 40, None, None),
            ("Secondhand smoke", 40, "exposed", None),
            ("High systolic blood pressure", 40, None, 999),
            ("High systolic blood pressure", 40, None, 994),
            ("Piped water", 40, None, 9),
            ("High systolic blood pressure", 98, None, 120),
            ("Height-for-age z-score", 48, None, -1),
            *[("High systolic blood pressure", 40, None, reading) for reading in range(95, 180)],
        ],
        columns=["risk", "age", "category", "val"],
    ).assign(location="PER", year=2010),
    "covariates": "covariate,location,val\nincome,PER,1",
    "crosswalks": "risk,definition,scale,val,se\nDrug use,a + b,log,1,\nDrug use,c,log,1,-1",
    "crosswalk_pairs": "risk,source,definition,compared_with,scale,val,se\nDrug use,x,a,b,log,1,0",
    "sd_corrections": "risk,val\nHigh LDL cholesterol,70",
}
VALUE_FAULTS = {
    "risk_is_modelled_or_supplied": "inputs/exposure.csv, row 2",
    "observed_share_is_a_fraction": f"{OBSERVED}, row 2",
    "observation_has_one_form": f"{OBSERVED}, row 3",
    "uncertainty_is_possible": f"{OBSERVED}, row 4",
    "observed_mean_fits_its_scale": f"{OBSERVED}, row 5",
    "observed_place_is_a_country_or_in_one": f"{OBSERVED}, row 6",
    "observed_risk_has_one_form": f"{OBSERVED}, row 7",
    "observed_spread_can_be_fitted": f"{OBSERVED}, row 8",
    "category_has_one_level": f"{OBSERVED}, rows 9-10",
    "observed_risk_has_a_row_in_use": f"{OBSERVED}, row 11",
    "surveyed_person_is_possible": "inputs/survey_microdata.csv, rows 2, 7",
    "survey_has_answers": "inputs/survey_microdata.csv, row 3",
    "survey_has_one_form": "inputs/survey_microdata.csv, row 4",
    "measurements_hold_no_codes": "inputs/survey_microdata.csv, rows 5-6",
    "surveyed_ages_are_years": "inputs/survey_microdata.csv, rows 8-9",
    "observed_shares_can_hold_together": f"{OBSERVED}, rows 13-14",
    "definition_is_not_part_of_the_reference": f"{OBSERVED}, row 15",
    "surveys_describe_their_design": None,
    "supplied_crosswalk_is_for_one_part": "inputs/crosswalks.csv, row 2",
    "crosswalk_uncertainty_is_possible": "inputs/crosswalks.csv, row 3",
    "comparison_has_an_error": "inputs/crosswalk_pairs.csv, row 2",
    "sd_corrections_are_sound": "inputs/sd_corrections.csv, row 2",
    "total_is_a_category": None,
}

MISMATCHED_SETTINGS = """\
draws: 10
exposure_models:
  - {covariates: []}
  - {risk: Lead exposure, covariates: [log(income), schooling]}
  - {risk: Iron deficiency, ages: 60+}
  - {risk: Diet low in milk, amplitude: 5, years: [1950, 2020]}
"""
MISMATCHED = {
    "burden": f"""\
location,year,sex,age,cause,measure,metric,val
PER,2020,Male,40-44,{HEART},Deaths,Number,10
PER,2020,Female,40-44,{HEART},Deaths,Number,10
""",
    "relative_risks": f"risk,cause,per,val\nHigh LDL cholesterol,{HEART},1,1.3",
    "exposure_observations": """\
risk,location,year,sex,age,category,definition,above,val,se
Smoking,PER,2010,,40-44,current,,,0.2,
Smoking,CHL,2010,,40-44,current,daily,,0.2,
Drug use,PER,2010,,40-44,user,,,0.1,
Iron deficiency,PER,2010,,15-19,,,,120,
Chewing tobacco,PER,2010,Male,40-44,current,,,0.1,
Chewing tobacco,PER,2010,Female,40-44,former,,,0.1,
Lead exposure,PER,2010,,40-44,,,,5,
High LDL cholesterol,PER,2000,,30-39,,,,3,
High LDL cholesterol,PER,2000,,40-49,,,,3,
Residential radon,Acre,2020,,40-44,,,,50,
High body-mass index,PER,2020,,40-44,,,,20,0.1
High body-mass index,PER,2020,,40-44,,,30,0.9,0.01
High fasting plasma glucose,PER,2020,,40-44,,,,5,0.01
High fasting plasma glucose,PER,2020,,40-44,,,5,0.47,0.001
Diet low in milk,PER,2020,,40-44,,,,100,
Zinc deficiency,PER,2020,Female,40-44,deficient,,,0.1,
Zinc deficiency,CHL,2020,Male,40-44,deficient,,,0.1,
""",
    "survey_microdata": """\
risk,location,year,age,category,val
Diet low in fruits,PER,2020,40,,90
Diet low in fruits,PER,2020,41,,150
Kidney dysfunction,PER,2020,40,stage 3,
Kidney dysfunction,PER,2020,40,none,
Kidney dysfunction,PER,2019,40,stage 4,
Kidney dysfunction,PER,2019,40,none,
""",
    "covariates": "covariate,location,year,val\nincome,PER,2010,0\nincome,PER,2015,5\nschooling,JPN,,9",
    "crosswalks": "risk,definition,scale,val\nDrug use,a,log,1\nDrug use,b,logit,1",
}
MATCHING_FAULTS = {
    "definition_leads_to_the_reference": f"{OBSERVED}, row 3",
    "crosswalks_share_a_scale": "inputs/crosswalks.csv, row 3",
    "observations_meet_the_modelled_ages": f"{OBSERVED}, row 5",
    "series_can_be_fitted": f"{OBSERVED}, rows 6-7",
    "estimates_are_believable": f"{OBSERVED}, row 16",
    "logged_covariate_is_positive": "inputs/covariates.csv, row 2",
    "listed_covariates_cover_the_places": None,
    "covariates_have_no_holes": None,
    "split_observations_have_population": None,
    "divisions_can_be_reconciled": None,
    "estimates_are_near_their_data": None,
    "modelled_means_have_a_spread": None,
    "surveys_name_the_same_categories": None,
    "observations_cover_their_place": None,
    "tails_fit_a_distribution": None,
    "tails_fix_the_sd": None,
    "microdata_give_weights": None,
}

CORRUPTIONS = {
    "pieces_keep_their_total": "update marts.exposure_observations set split = split * 1.01",
    "modelled_exposure_is_possible": "update marts.exposure_series set val = 1.2 where risk = 'Alone'",
}
NAMES = {*VALUE_FAULTS, *MATCHING_FAULTS, *CORRUPTIONS}
