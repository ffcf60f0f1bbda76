"""One small simulated study for the cohort and occupational mechanisms. Chile lacks what Peru has."""

from itertools import product

import pandas as pd

VIOLENCE, BULLYING, DRUGS = "Intimate partner violence", "Bullying victimization", "Drug use"
SILICA, NICKEL = "Occupational exposure to silica", "Occupational exposure to nickel"
ASBESTOS, NOISE = "Occupational exposure to asbestos", "Occupational noise"
ERGONOMIC, AT_WORK = "Occupational ergonomic factors", "Occupational injuries"
HIV, DEPRESSION = "HIV/AIDS resulting in other diseases", "Major depressive disorder"
LIVER_B, LIVER_C = "Liver cancer due to hepatitis B", "Liver cancer due to hepatitis C"
LUNG, HEARING, BACK = (
    "Tracheal, bronchus, and lung cancer",
    "Age-related and other hearing loss",
    "Low back pain",
)
PEOPLE = [*product(("PER", "CHL"), [2020], ("Male", "Female"), ("10-14", "15-19", "40-44", "45-49"))]
KEYS = ["location", "year", "sex", "age"]
_DEATHS = {HIV: 100, LIVER_B: 100, LIVER_C: 100, LUNG: 100, "Falls": 30, "Self-harm": 20, "Injuries": 200}


def population():
    return pd.DataFrame(PEOPLE, columns=KEYS).assign(val=100_000)


def burden():
    rows = [
        (*people, cause, "Deaths", val)
        for people in PEOPLE
        for cause, val in _DEATHS.items()
        if (people[0], cause) != ("CHL", "Injuries")
    ]
    rows += [
        (*people, cause, "YLDs", 100) for people in PEOPLE for cause in (DEPRESSION, HEARING, BACK, "Falls")
    ]
    mesothelioma = {"40-44": 1, "45-49": 3}
    rows += [
        (*each, "Mesothelioma", "Deaths", mesothelioma[each[3]]) for each in PEOPLE if each[3] in mesothelioma
    ]
    return pd.DataFrame(rows, columns=[*KEYS, "cause", "measure", "val"]).assign(metric="Number")


SETTINGS = "years: [2020]\ndraws: 0"
TABLES = {
    "population": population(),
    "burden": burden(),
    "exposure": f"""\
risk,location,year,sex,age,category,val
{VIOLENCE},PER,1990,Female,15+,exposed,0.4
{VIOLENCE},PER,2020,Female,15+,exposed,0.1
{VIOLENCE},CHL,2020,Female,15+,exposed,0.1
HIV incidence,PER,1990,Female,15-29,,0.02
HIV incidence,PER,2020,Female,15-29,,0.005
HIV incidence,PER,,Female,30+,,0.001
HIV incidence,CHL,2020,Female,15+,,0.001
Injecting drug use,PER,,Male,,,0.004
Injecting drug use,PER,,Female,,,0.02
Hepatitis C incidence,PER,,,,,0.001
Hepatitis B incidence,PER,,,0-6 days,,0.73
Hepatitis B incidence,PER,,,,,0.002
Hepatitis B incidence among injectors,PER,,,,,0.05
Injecting drug use,CHL,,,,,0.004
Hepatitis B incidence,CHL,,,,,0.002
Bullying among pupils,PER,,,5-9,,0.05
Bullying among pupils,PER,,,10-19,,0.1
School attendance,PER,,,5-14,,0.9
School attendance,PER,,,15-19,,0.5
Bullying among pupils,CHL,,,5-19,,0.1
Employment,PER,,,15-19,,0.3
Employment,PER,,,20+,,0.8
Employment by industry,PER,1980,,,Mining,0.3
Employment by industry,PER,1980,,,Services,0.7
Employment by industry,PER,2020,,,Mining,0.1
Employment by industry,PER,2020,,,Services,0.9
Employment by occupation,PER,,,,Clerks,0.75
Employment by occupation,PER,,,,Craft workers,0.25
Fatal work injury rate,PER,,Male,,Mining,0.001
Fatal work injury rate,PER,,Male,,Services,0.0001
Fatal work injury rate,PER,,Female,,,0.00005
Employment,CHL,,,15+,,0.5
Employment by industry,CHL,,,,Services,1
Employment by occupation,CHL,,,,Clerks,0.75
Fatal work injury rate,CHL,,,,,0.00005
{SILICA},CHL,,,15+,high,0.05
{SILICA},CHL,,,15+,low,0
Mesothelioma death rate if unexposed,PER,,Male,40-49,,0.5
Mesothelioma death rate if heavily exposed,PER,,Male,40-49,,30.5
Mesothelioma death rate if unexposed,PER,,Female,40-44,,1.5
Mesothelioma death rate if unexposed,PER,,Female,45-49,,1.5
Mesothelioma death rate if unexposed,CHL,,,,,0.1
""",
    "relative_risks": f"""\
risk,cause,sex,age,category,level,val
{VIOLENCE},HIV/AIDS,Female,,exposed,,1.6
{VIOLENCE},HIV/AIDS,Female,15-19,exposed,,3
{VIOLENCE},{DEPRESSION},Female,15+,exposed,,1.5
Years since first bullied,{DEPRESSION},,,,0,2
Years since first bullied,{DEPRESSION},,,,50,1
{SILICA},"{LUNG}",,15+,high,,2
{SILICA},"{LUNG}",,15+,low,,1.2
{NICKEL},"{LUNG}",,15+,high,,2
{NOISE},{HEARING},,,high,,3
{ERGONOMIC},{BACK},,15+,clerks,,1
{ERGONOMIC},{BACK},,15+,craft workers,,2
{ASBESTOS},"{LUNG}",,40-49,exposed,,3
""",
    "persistence": f"risk,years_later,val\n{BULLYING},1,0.6\n{BULLYING},4,0",
    "workplace_exposure": f"""\
risk,location,industry,category,val
{SILICA},,mining,high,0.5
{SILICA},PER,mining,high,0.2
{SILICA},,mining,low,0.3
{SILICA},,services,low,0.01
{NICKEL},,mining,high,0.1
{NOISE},,mining,high,0.4
{NOISE},,mining,high,0.4
""",
    "turnover_factors": f"risk,shortest_latency,longest_latency,val\n{SILICA},10,50,3",
}
