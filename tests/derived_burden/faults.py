"""Inputs to derived burden with something wrong, and the rows that each expectation must name."""

URI, OTITIS = "Upper respiratory infections", "Otitis media"

TABLES = {
    "deaths_by_code": """\
location,year,sex,age,code,val
PER,2020,Male,60-64,I20-I25,1
PER,2020,Male,60-64,A00,-1
PER,2020,Male,60-64,A01.1,1
PER,2020,Male,60-64,A011,1
PER,2020,Male,60-64,A02,1
PER,2020,Both,All ages,A02,3
PER,2020,Male,60-64,C34,1
PER,2020,Male,60-64,J00,1
PER,2020,Male,60-69,J01,1
""",
    "cause_codes": """\
cause,code
Stroke,I69-I60
Asthma,493
Hip fracture,S72
Stomach cancer,C16-C34
Liver cancer,C22-C40
""",
    "reference_life_table": """\
sex,age,life_expectancy
Male,0,80
Male,10,60
Female,5,80
""",
    "prevalence": f"""\
location,year,sex,age,cause,sequela,metric,val,recall_days
PER,2020,Male,60-64,{URI},,,18,
PER,2020,Male,60-64,Gout,,,0.1,14
CHL,2020,Male,60-64,{URI},,Percent,0.1,
PER,2020,Male,60-64,{OTITIS},chronic,,0.1,
CHL,2020,Male,60-64,{OTITIS},acute,,0.1,
CHL,2020,Male,60-69,{OTITIS},mild hearing loss,,0.1,
ECU,2020,Male,60-64,{URI},,,0.1,
ECU,2020,Male,60-64,{URI},mild,,0.1,
""",
    "prevalence.cases": """\
location,year,sex,age,cause,measure,val
PER,2020,Male,60-64,Gout,cases,0.1
PER,2020,Male,65-69,Gout,Two-week period prevalence,0.1
PER,2020,Male,70-74,Gout,Lifetime prevalence,0.1
PER,2020,Male,75-79,Gout,Prevalence in 5 years,0.1
BOL,2020,Male,75-79,Gout,Point prevalence,0.1
""",
    "severity_splits": """\
cause,sequela,val
Asthma,mild,0.5
Asthma,severe,0.3
""",
    "disability_weights": """\
cause,sequela,val
Asthma,mild,15
Malaria,,0.1
Malaria,,0.2
""",
}
ROWS = {
    "codes_can_be_read": "inputs/deaths_by_code.csv, row 2",
    "coded_deaths_are_not_negative": "inputs/deaths_by_code.csv, row 3",
    "coded_deaths_are_not_repeated": "inputs/deaths_by_code.csv, rows 4-5",
    "code_totals_equal_their_parts": "inputs/deaths_by_code.csv, row 7",
    "coded_deaths_share_their_bands": "inputs/deaths_by_code.csv, rows 9-10",
    "code_ranges_can_be_read": "inputs/cause_codes.csv, rows 2-3",
    "codes_are_for_causes": "inputs/cause_codes.csv, row 4",
    "one_code_range_is_narrowest": "inputs/cause_codes.csv, rows 5-6",
    "life_table_is_whole": "inputs/reference_life_table.csv, rows 3-4",
    "life_expectancy_is_possible": "inputs/reference_life_table.csv, row 3",
    "prevalence_is_possible": "inputs/prevalence.csv, row 2",
    "period_prevalence_can_be_converted": "inputs/prevalence.csv, row 3",
    "prevalence_is_not_only_percent": "inputs/prevalence.csv, row 4",
    "prevalent_sequelae_have_weights": "inputs/prevalence.csv, row 5",
    "sequelae_can_be_added": "inputs/prevalence.csv, rows 6-9",
    "prevalence_has_a_known_measure": "inputs/prevalence.cases.csv, rows 2-5",
    "splits_sum_to_one": "inputs/severity_splits.csv, rows 2-3",
    "sequelae_have_weights": "inputs/severity_splits.csv, row 3",
    "splits_and_weights_are_fractions": "inputs/disability_weights.csv, row 2",
    "burden_inputs_agree": "inputs/disability_weights.csv, rows 3-4",
}
#: What the sound study of registered_study.py is warned of.
WARNINGS = {
    "codes_have_a_cause": "inputs/deaths_by_code.csv, row 12",
    "codes_are_not_subtotals": "inputs/deaths_by_code.csv, rows 9, 13",
    "prevalent_causes_have_weights": "inputs/prevalence.csv, row 13",
    "ylls_have_narrow_bands": "inputs/burden.csv, row 20",
    "all_age_intervals_can_be_matched": "inputs/burden.csv, row 19",
}
#: Changes to that study's warehouse, and the rows that `deaths_fit_the_life_table` then names.
UNFIT = {
    "update intermediate.int_years_lost set life_table_sex = null where age_end = 1": {11},
    "update intermediate.int_years_lost set age_end = 125 where age_end = 1;"
    " update intermediate.int_burden_terms set age_end = 125 where age_end = 1": {11},
}
#: Likewise for `cases_do_not_outnumber_people`. Only row 4 has over 1,000 cases.
OUTNUMBERED = {
    "update intermediate.int_population_rows set val = 1000": {4},
    "update intermediate.int_population_rows set val = 1000, sex = 'Both', age_start = 0": {4},
    "update intermediate.int_population_cells set val = 1000": {4},
    "update intermediate.int_population_cells set val = 1000, age_end = 61": set(),
}
NAMES = {*ROWS, *WARNINGS, "deaths_fit_the_life_table", "cases_do_not_outnumber_people"}
