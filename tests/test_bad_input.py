"""Bad input is refused with the file, the rows, the rule and the mend. Every expectation is seen to fail."""

import json

import pytest

import random_study
from burdenhouse.warehouse.expectations import load_suite
from replay import through_great_expectations
from support import (
    assert_names_rows,
    caught_in_marts,
    failed_checks,
    idle_relations,
    part_faults,
    refused,
    run_main,
    write_study,
)

HEADER = "location,year,sex,age,cause,measure,metric,val,lower,upper\n"
IHD, COPD = "Ischemic heart disease", "Chronic obstructive pulmonary disease"
AMBIENT, HOUSEHOLD = "Ambient particulate matter pollution", "Household air pollution from solid fuels"
PM = "Particulate matter pollution"

BAD_VALUES = {
    "burden": f"""{HEADER}\
PER,2020,Both,All ages,{IHD},Deaths,Number,100,120,90
PER,2020,Both,All ages,{COPD},Deaths,Number,100,,
PER,2020,Both,All ages,{COPD},Deaths,Number,101,,
Georgia,2020,Both,All ages,{COPD},Deaths,Number,100,,
PER,2020,Both,All ages,Ischemic hart disease,Deaths,Number,100,,
PER,2020,Both,All ages,Asthma,Deaths,Number,-99,,
PER,2020,Both,All ages,Gout,Deaths,Number,100,1,2
PER,2020,Both,All ages,Gout,Prevalence,Number,not needed,9,2
JPN,2020,Both,All ages,Gout,Deaths,Number,5,9,2
""",
    "population": "location,year,sex,age,metric,val\nPER,2020,Both,All ages,Rate,5",
    "exposure": """\
risk,location,category,level,sd,val,lower,upper
Smoking,PER,current,,,0.7,,
Smoking,PER,former,,,0.4,,
Smoking,BOL,current,,,0.6,,
Smoking,BOL,never,,,0.4004,,
Chewing tobacco,PER,current,,,45,,
High body-mass index,PER,,,-4,25,,
High LDL cholesterol,PER,,3,,3,,
Residential radon,PER,,,,50,40,
Lead exposure,PER,,,,50,0.4,0.6
""",
    "relative_risks": f"""\
risk,cause,category,level,per,val
Smoking,{IHD},current,,10,2
Smoking,{COPD},current,,,-0.4
High LDL cholesterol,{IHD},,3,,1.5
""",
    "relative_risk_studies": f"""\
risk,cause,study_id,ln_rr,rr,rr_lower,rr_upper
Drug use,Gout,a,0.2,,,
Drug use,Gout,b,,1,1,1
Smoking,{IHD},c,,2,1,4
""",
    "risks": f"risk,parent\n{HOUSEHOLD},Behavioral risks",
    "tmrel": "risk,lower\nSmoking,0",
    "pafs": f"risk,cause,location,val\nDrug use,{IHD},PER,45",
    "mediation": f"risk,mediator,cause,val\nSmoking,Smoking,{IHD},0.5\nSmoking,Drug use,{IHD},45",
    "ensemble_weights": "risk,family,val\nHigh body-mass index,gamma,0.86",
    "shifts": "risk,mediator,val\nDrug use,Smoking,1",
    "standard_population": "age,val\n0-49,1\n40+,1",
}
VALUE_FAULTS = {
    "lower_is_not_above_upper": "inputs/burden.csv, row 2",
    "duplicates_agree": "inputs/burden.csv, rows 3-4",
    "value_is_not_negative": "inputs/burden.csv, row 7",
    "burden_is_inside_its_interval": "inputs/burden.csv, row 8",
    "population_is_a_number": "inputs/population.csv, row 2",
    "shares_sum_to_at_most_one": "inputs/exposure.csv, rows 2-3",
    "share_is_a_fraction": "inputs/exposure.csv, row 6",
    "spread_can_be_fitted": "inputs/exposure.csv, row 7",
    "exposure_has_one_form": "inputs/exposure.csv, row 8",
    "bounds_come_in_pairs": "inputs/exposure.csv, row 9",
    "value_is_inside_its_interval": "inputs/exposure.csv, row 10",
    "relative_risk_has_one_form": "inputs/relative_risks.csv, row 2",
    "relative_risk_is_positive": "inputs/relative_risks.csv, row 3",
    "curve_has_two_points": "inputs/relative_risks.csv, row 4",
    "study_row_has_a_result": "inputs/relative_risk_studies.csv, row 2",
    "study_interval_holds_its_result": "inputs/relative_risk_studies.csv, row 3",
    "pair_is_fitted_or_supplied": "inputs/relative_risks.csv, row 2; inputs/relative_risk_studies.csv, row 4",
    "shared_curve_risks_keep_their_parent": "inputs/risks.csv, row 2",
    "shift_has_one_form": "inputs/shifts.csv, row 2",
    "paf_is_at_most_one": "inputs/pafs.csv, row 2",
    "mediator_is_another_risk": "inputs/mediation.csv, row 2",
    "mediation_is_a_fraction": "inputs/mediation.csv, row 3",
    "weights_sum_to_one": "inputs/ensemble_weights.csv, row 2",
    "standard_ages_are_disjoint": "inputs/standard_population.csv, row 3",
}

MISMATCHED = {
    "burden": f"""{HEADER}\
PER,2020,Both,80+,{IHD},Deaths,Number,100,,
PER,2020,Both,80+,{COPD},Deaths,Number,100,,
PER,2020,Both,80+,Gout,Deaths,Percent,0.1,,
PER,2020,Male,80+,Asthma,Deaths,Rate,100,,
PER,2020,Both,25-30,Falls,Deaths,Number,1,,
PER,2020,Both,30-35,Falls,Deaths,Number,1,,
PER,2020,Both,All ages,Drowning,Deaths,Number,10,,
PER,2020,Both,5+,Drowning,Deaths,Number,50,,
PER,2020,Both,80+,Stroke,Deaths,Number,10,,
PER,2020,Both,80+,Ischemic stroke,Deaths,Number,50,,
PER,2020,Both,80+,Diabetes mellitus,Deaths,Number,100,,
PER,2020,Both,70+,Diabetes mellitus type 2,Deaths,Number,50,,
PER,2020,Both,80+,Leukemia,Deaths,Number,5000,,
PER,2020,Both,80+,Leukemia,Deaths,Rate,100,,
PER,2020,Both,80+,Leukemia,DALYs,Number,50,,
PER,2020,Female,80+,Breast cancer,Deaths,Number,50,,
PER,2020,Male,80+,Malaria,YLLs,Number,10,,
PER,2020,Female,80+,Malaria,YLLs,Number,10,,
PER,2020,Both,80+,Malaria,YLLs,Number,25,,
PER,2020,Both,80+,Asthma,YLLs,Number,5,,
PER,2020,Both,80+,Asthma,YLDs,Number,5,,
PER,2020,Both,80+,Diarrheal diseases,Deaths,Number,5,,
""",
    "population": "location,year,sex,age,val\nPER,2020,Both,80+,1000\nPER,2020,Both,All ages,900",
    "exposure": f"""\
risk,location,sex,age,category,level,sd,val
Smoking,PER,,,Smokers,,,0.2
High LDL cholesterol,PER,,80-84,,,,3
Chewing tobacco,PER,Female,,current,,,0.2
Chewing tobacco,PER,,80+,current,,,0.3
Residential radon,PER,,,,,,50
Residential radon,PER,,,high,200,,0.1
Secondhand smoke,PER,,,home,,,0.6
Secondhand smoke,PER,,80+,work,,,0.6
{AMBIENT},PER,,,,,,30
{HOUSEHOLD},PER,,,,,,100
{PM},PER,,,,,,130
Lead exposure,PER,,,,,,5
Diet low in milk,PER,,,,,,100
High body-mass index,PER,,,,,5,25
High systolic blood pressure,PER,,,,,,140
Diet low in fruits,PER,,,,,,100
Drug use,PER,,,user,,,0.1
Unsafe water source,PER,,,improved,,,0.95
Unsafe water source,PER,,,unimproved,,,0.05
""",
    "relative_risks": f"""\
risk,cause,sex,age,measure,category,level,per,val
Smoking,{IHD},,,,smoker,,,2
High LDL cholesterol,{IHD},,,,,,1,1.3
Chewing tobacco,Breast cancer,,,,current,,,2
Kidney dysfunction,{IHD},,80-84,,stage 5,,,2
Kidney dysfunction,Breast cancer,Female,,,stage 5,,,2
Kidney dysfunction,Breast cancer,,80+,,stage 5,,,3
{PM},{COPD},,,,,0,,1
{PM},{COPD},,,,,20,,2
{AMBIENT},{COPD},,,,,,10,1.1
Lead exposure,{IHD},,,,,,1,1.1
Diet low in milk,{IHD},,,,,,100,0.9
High body-mass index,{IHD},,,,,,5,1.3
High systolic blood pressure,{IHD},,,,,,0.1,2
Diet low in fruits,{IHD},,,,,,100,1.2
Secondhand smoke,Leukemia,,,mortality,home,,,1.2
Secondhand smoke,Leukemia,,,mortality,work,,,1.2
Secondhand smoke,Malaria,,,,home,,,1.2
Diet low in fruits,Diabetes mellitus,,,,,,10,0.9
High fasting plasma glucose,Diabetes mellitus,,,,high,,,2
Smoking,{COPD},,,,smoker,,,2
""",
    "pafs": f"risk,cause,sex,measure,val\nUnsafe sex,{IHD},Male,,0.1\nTobacco,{COPD},,,0.1\n"
    "Unsafe sex,Asthma,,DALYs,0.1\nUnsafe sex,Asthma,,YLLs,0.2",
    "relative_risk_studies": f"""\
risk,cause,study_id,ln_rr,ln_rr_se,ref_risk_cat,alt_risk_cat
Zinc deficiency,Measles,only,0.2,0.1,,
Zinc deficiency,Malaria,a,0.2,0.1,,
Zinc deficiency,Malaria,b,0.2,0,,
Unsafe sanitation,Diarrheal diseases,a,0.2,0.1,sewer,latrine
Unsafe sanitation,Diarrheal diseases,b,0.2,0.1,sewer,latrine
Unsafe sanitation,Diarrheal diseases,c,0.2,0.1,pit,field
Bullying victimization,{IHD},a,0.01,0.1,,
Bullying victimization,{IHD},a,0.01,0.1,,
Bullying victimization,{IHD},b,0.01,0.1,,
Drug use,Gout,a,-1,0.1,,
Drug use,Gout,b,-1,0.1,,
""",
    "age_attenuation": "risk,cause,age,val\nSmoking,Gout,80+,0.5\nZinc deficiency,Measles,80+,0.5\n"
    "Drug use,Gout,80+,2",
    "mediation": f"risk,mediator,cause,val\n{AMBIENT},Smoking,{COPD},0.1\nDietary risks,Drug use,{IHD},1",
    "ensemble_weights": "risk,sex,family,val\nHigh body-mass index,Male,gamma,1",
}
MATCHING_FAULTS = {
    "years_have_burden": "",
    "evidence_can_be_fitted": "inputs/relative_risk_studies.csv, rows 2, 4, 7",
    "fits_need_no_fallback": "",
    "risks_are_not_stood_for": "",
    "dalys_value_is_not_half_replaced": "inputs/pafs.csv, row 4",
    "mediated_risk_has_a_paf_of_its_own": "inputs/mediation.csv, row 3",
    "attenuated_risks_are_positive": "",
    "fitted_risks_in_use_have_a_star": "",
    "attenuation_has_a_fitted_pair": "inputs/age_attenuation.csv, row 2",
    "attenuation_meets_the_pairs_ages": "",
    "burden_is_not_only_percent": "inputs/burden.csv, row 4",
    "rates_have_population": "inputs/burden.csv, row 5",
    "bands_do_not_cross": "inputs/burden.csv, row 7",
    "ages_fit_inside_their_total": "inputs/burden.csv, row 8",
    "causes_fit_inside_their_parent": "inputs/burden.csv, row 10",
    "causes_are_no_coarser_than_their_parent": "inputs/burden.csv, row 13",
    "deaths_do_not_outnumber_people": "inputs/population.csv, row 2; inputs/burden.csv, row 14",
    "population_is_not_negative": "inputs/population.csv, rows 2-3",
    "populations_agree": "inputs/population.csv, row 2",
    "totals_have_population": "",
    "burden_covers_all_ages": "",
    "pairs_have_burden": "",
    "exposure_has_a_relative_risk": "inputs/exposure.csv, row 2",
    "exposure_fits_the_burden": "inputs/exposure.csv, row 3",
    "built_in_categories_mean_the_same": "inputs/exposure.csv, row 19",
    "one_exposure_is_most_specific": "inputs/exposure.csv, rows 4-5",
    "people_have_one_form_of_exposure": "inputs/exposure.csv, rows 6-7",
    "matched_shares_sum_to_at_most_one": "inputs/exposure.csv, rows 8-9",
    "shared_curve_exposures_have_their_form": "inputs/exposure.csv, row 11",
    "shared_curve_has_no_exposure_of_its_own": "inputs/exposure.csv, row 12",
    "relative_risks_fit_the_burden": "inputs/relative_risks.csv, row 5",
    "one_relative_risk_is_most_specific": "inputs/relative_risks.csv, rows 6-7",
    "pair_has_one_source": "inputs/relative_risks.csv, rows 8, 10",
    "pair_is_computed_once": "",
    "exposure_is_on_the_curve": "inputs/relative_risks.csv, row 8",
    "curves_have_a_tmrel": "inputs/relative_risks.csv, rows 11-12",
    "tmrels_fit_the_burden": "",
    "log_linear_risks_are_plausible": "inputs/exposure.csv, row 16; inputs/relative_risks.csv, row 14",
    "log_linear_risks_rise_on_the_harmful_side": "inputs/relative_risks.csv, row 15",
    "dalys_need_not_be_split": "inputs/relative_risks.csv, row 16",
    "supplied_pafs_fit_the_burden": "inputs/pafs.csv, row 2",
    "ensemble_weights_fit_the_burden": "inputs/ensemble_weights.csv, row 2",
    "exposure_is_not_missing": "",
    "exposure_is_used": "",
    "relative_risk_categories_have_exposure": "inputs/relative_risks.csv, rows 2, 21",
    "unused_totals_agree_with_their_parts": "inputs/burden.csv, row 20",
    "mediated_risk_is_not_stood_for": "inputs/mediation.csv, row 2",
    "mediation_reaches_the_burden": "",
}
CORRUPTIONS = {
    "estimates_are_sound": "number_lower = number_upper + 1",
    "totals_equal_their_parts": "number = number * 1.01 where target_id = 1",
    "all_burden_is_accounted_for": "burden = burden * 1.01",
}


@pytest.fixture(scope="module")
def bad_values(tmp_path_factory):
    folder = write_study(tmp_path_factory.mktemp("values"), **BAD_VALUES)
    with through_great_expectations():
        return run_main("build", folder, "--json"), failed_checks(folder)


@pytest.fixture(scope="module")
def mismatched(tmp_path_factory):
    settings = "years: [2020, 2021]\nevidence: [{risk: Zinc deficiency, ages: 0-4}]"
    return refused(tmp_path_factory.mktemp("mismatched"), settings, **MISMATCHED)


def test_all_problems_come_at_once_with_status_2_and_no_traceback(bad_values):
    command, _ = bad_values
    assert command.returncode == 2
    assert "Traceback" not in command.stderr
    for expected in (
        "inputs/burden.csv, row 5: location 'Georgia' is ambiguous: it could be 'GEO' (the country) or"
        " 'Georgia (United States of America)'.",
        f"inputs/burden.csv, row 6: unknown cause 'Ischemic hart disease'. Nearest known: '{IHD}'",
        "inputs/tmrel.csv, row 1: the column 'upper' is missing.",
        "inputs/exposure.csv, rows 2-3: the shares of one group of people sum to more than 1.\n"
        "    Smoking in Peru sums to 1.1\n  Correct the shares",
    ):
        assert expected in command.stderr
    summary = json.loads(command.stdout)
    assert summary["status"] == "failed"
    assert len(summary["problems"]) == len(VALUE_FAULTS) + 3
    assert all(problem["rule"] and problem["mend"] for problem in summary["problems"])


@pytest.mark.parametrize("name", VALUE_FAULTS)
def test_a_bad_value_is_traced_to_its_rows(bad_values, name):
    assert bad_values[1][name].startswith(VALUE_FAULTS[name] + ": ")


@pytest.mark.parametrize("name", MATCHING_FAULTS)
def test_tables_that_do_not_fit_together_are_traced_to_their_rows(mismatched, name):
    assert_names_rows(mismatched[name], MATCHING_FAULTS[name])


def test_burden_and_exposure_that_never_meet_are_refused(tmp_path):
    checks = refused(
        tmp_path,
        burden=f"{HEADER}PER,2020,Both,All ages,{IHD},Deaths,Number,100,,",
        exposure="risk,location,year,category,val\nSmoking,PER,2019,smoker,0.2",
    )
    assert "burden has 1 place(s), such as Peru, for 2020 to 2020" in checks["burden_meets_exposure"]


def test_a_new_empty_study_says_that_it_has_no_rows(tmp_path):
    assert run_main("init", tmp_path).returncode == 0
    assert set(refused(tmp_path)) == {"study_has_rows"}


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    return random_study.built_by_dbt(tmp_path_factory)


def test_sound_data_passes_every_expectation(sound):
    checks = sound.query("select layer, name, relation, success from audit.checks")
    layers = ("raw", "staging", "intermediate", "marts")
    idle = idle_relations(sound)
    expected = {
        (layer, entry["name"], entry["relation"], True)
        for layer in layers
        for entry in load_suite(layer)
        if entry["relation"] not in idle
    }
    assert set(checks.itertuples(index=False, name=None)) == expected


@pytest.mark.parametrize("name", CORRUPTIONS)
def test_a_corrupted_mart_is_caught(sound, tmp_path, name):
    change = f"update intermediate.int_attributable_totals set {CORRUPTIONS[name]}"
    assert caught_in_marts(sound, tmp_path, change) == [name]


def test_every_expectation_has_a_case_that_fails_it():
    names = {
        entry["name"] for layer in ("raw", "staging", "intermediate", "marts") for entry in load_suite(layer)
    }
    tested_apart = {"burden_meets_exposure", "study_has_rows", "places_have_both_tables"}
    tested_apart |= {"places_are_sums_of_their_parts", "parts_hold_their_places_people"}
    assert names == {*VALUE_FAULTS, *MATCHING_FAULTS, *CORRUPTIONS, *tested_apart, *part_faults()}
