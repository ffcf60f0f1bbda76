"""Occupational inputs with something wrong, and the rows that each expectation must name."""

NICKEL, SILICA = "Occupational exposure to nickel", "Occupational exposure to silica"

TABLES = {
    "workplace_exposure": f"""\
risk,industry,category,val,lower,upper
{NICKEL},mining,high,0.1,0.2,0.3
{NICKEL},farming,high,0.6,,
{NICKEL},farming,low,0.6,,
Occupational exposure to asbestos,mining,high,0.1,,
{SILICA},mining,high,0.1,,
{SILICA},Mining,high,0.2,,
""",
    "turnover_factors": f"""\
risk,sex,age,shortest_latency,longest_latency,val
{NICKEL},,,50,10,3
Occupational noise,,,0,0,3
{SILICA},Male,,0,0,3
{SILICA},,40-44,0,0,4
""",
}
ROWS = {
    "work_values_are_inside_their_intervals": "inputs/workplace_exposure.csv, row 2",
    "workplace_exposure_is_a_fraction": "inputs/workplace_exposure.csv, rows 3-4",
    "workplace_exposure_has_a_mechanism": "inputs/workplace_exposure.csv, row 5",
    "work_rows_agree": "inputs/workplace_exposure.csv, rows 6-7",
    "latencies_are_in_order": "inputs/turnover_factors.csv, row 2",
    "turnover_has_a_mechanism": "inputs/turnover_factors.csv, row 3",
    "one_turnover_factor_is_most_specific": "inputs/turnover_factors.csv, rows 4-5",
}
NAMES = set(ROWS)

#: Sound row by row, but of no use to their mechanisms.
UNUSABLE = {
    "population": "location,year,sex,age,val\nPER,2020,Male,40-44,100000",
    "burden": """\
location,year,sex,age,cause,measure,metric,val
PER,2020,Male,40-44,Mesothelioma,Deaths,Number,2
""",
    "exposure": """\
risk,location,age,category,val
Fatal work injury rate,PER,,,0.8
Mesothelioma death rate if unexposed,PER,40-44,,0.2
Mesothelioma death rate if heavily exposed,PER,40-44,,0.001
Mesothelioma death rate if unexposed,PER,45-49,,-1
Employment by industry,PER,,mining and quarrying,0.1
""",
    "workplace_exposure": f"risk,industry,category,val\n{SILICA},mining,high,0.1",
    "relative_risks": "risk,cause,per,val\nYears since first bullied,Anxiety disorders,1,0.98",
}
