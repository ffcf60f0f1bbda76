"""A small simulated study with a scenario of each kind, and the mean relative risks that they should give."""

import numpy as np
import pandas as pd
from scipy import integrate

from distributions import lognormal

IHD, COPD, HYPERTENSIVE = (
    "Ischemic heart disease",
    "Chronic obstructive pulmonary disease",
    "Hypertensive heart disease",
)
SBP, BMI, FRUIT, SMOKING = (
    "High systolic blood pressure",
    "High body-mass index",
    "Diet low in fruits",
    "Smoking",
)
AMBIENT, HOUSEHOLD = "Ambient particulate matter pollution", "Household air pollution from solid fuels"
PM, EVERY_RISK = "Particulate matter pollution", "All risk factors"
PLACES, SEXES, AGES = ("India", "Nepal"), ("Male", "Female"), ("25-59", "60+")
DEATHS = {IHD: 1000.0, COPD: 400.0}
MEDIATED = 0.4

BURDEN = pd.DataFrame(
    (place, 2019, sex, age, cause, "Deaths", "Number", val, 0.9 * val, 1.1 * val)
    for place in PLACES
    for sex in SEXES
    for age in AGES
    for cause, val in (DEATHS | ({HYPERTENSIVE: 50.0} if place == "Nepal" else {})).items()
).set_axis(["location", "year", "sex", "age", "cause", "measure", "metric", "val", "lower", "upper"], axis=1)

_OWN = f"""\
{SBP},,,15,135,132,138
{BMI},,,,28,27,29
{FRUIT},,,60,120,,
{SMOKING},current,,,0.3,0.25,0.35
{SMOKING},former,,,0.1,0.08,0.12
{AMBIENT},,,,40,30,50
{HOUSEHOLD},solid fuel,100,,0.5,0.4,0.6
""".splitlines()
_COLUMNS = "risk,category,level,sd,val,lower,upper"
EXPOSURE = f"location,{_COLUMNS}\n" + "".join(f"{place},{row}\n" for place in PLACES for row in _OWN)
SCENARIOS = (
    f"scenario,location,{_COLUMNS}\n"
    + "".join(f"same,,{row}\n" for row in _OWN)
    + f"""\
TMREL,,{SBP},,,0,110,,
TMREL,,{BMI},,,,20,,
TMREL,,{FRUIT},,,0,400,,
TMREL,,{SMOKING},current,,,0,,
TMREL,,{SMOKING},former,,,0,,
TMREL,,{AMBIENT},,,,2,,
TMREL,,{HOUSEHOLD},solid fuel,,,0,,
by place,South Asia,{BMI},,,,26,,
by place,Nepal,{BMI},,,,30,,
no spread,,{SBP},,,,135,,
fewer stoves,,{HOUSEHOLD},solid fuel,,,0.2,,
"""
)
TABLES = {
    "burden": BURDEN,
    "exposure": EXPOSURE,
    "scenarios": SCENARIOS,
    "relative_risks": f"""\
risk,cause,category,level,per,val,lower,upper
{SBP},{IHD},,,10,1.3,1.2,1.4
{BMI},{IHD},,,5,1.4,1.3,1.5
{FRUIT},{IHD},,,-100,1.1,1.05,1.15
{SMOKING},{COPD},current,,,8,6,10
{SMOKING},{COPD},former,,,3,2,4
{PM},{COPD},,0,,1,1,1
{PM},{COPD},,50,,1.5,1.3,1.7
{PM},{COPD},,200,,2.1,1.8,2.5
""",
    "tmrel": f"risk,lower,upper\n{SBP},110,120\n{BMI},21,23\n{FRUIT},300,300\n{PM},4,6\n",
    "mediation": f"risk,mediator,cause,val,lower,upper\n{BMI},{SBP},{IHD},{MEDIATED},0.3,0.5\n",
}
SETTINGS = f"""
keep_draws: all
scenarios:
  - {{name: cap, rules: [{{risk: {SBP}, cap: 140}}]}}
  - {{name: idle cap, rules: [{{risk: {SBP}, cap: 900}}, {{risk: {BMI}, shift: -2}}]}}
  - {{name: slimmer, rules: [{{risk: {BMI}, shift: -2}}]}}
  - {{name: both, rules: [{{risk: {BMI}, shift: -2}}, {{risk: {SBP}, scale: 0.95}}]}}
  - {{name: fruit, rules: [{{risk: {FRUIT}, floor: 200}}]}}
  - name: quit
    rules:
      - {{risk: {SMOKING}, sex: Male, ages: 60+, locations: [NPL],
          move: {{from: current, to: former, share: 0.5}}}}
  - name: slow
    phase_in: [2018, 2025]
    rules: [{{risk: {SMOKING}, category: current, scale: 0}}]
  - {{name: guideline, rules: [{{risk: {AMBIENT}, cap: 10}}]}}
  - {{name: chimneys, rules: [{{risk: {HOUSEHOLD}, scale: 0.1}}]}}
  - name: clean air
    rules: [{{risk: {AMBIENT}, cap: 10}}, {{risk: {HOUSEHOLD}, move: {{from: solid fuel}}}}]
  - {{name: masks, rules: [{{risk: {PM}, remove: 0.3}}, {{risk: {HOUSEHOLD}, scale: 0.1}}]}}
  - {{name: gone, rules: [{{risk: {EVERY_RISK}, remove: 1}}]}}
  - {{name: a third, rules: [{{risk: {SBP}, remove: 0.3}}]}}
"""


def over_spread(risk, mean, sd):
    """By quadrature, over the lognormal cut at 0.1% and 99.9%."""
    people = lognormal(mean, sd)
    return (
        integrate.quad(lambda x: risk(x) * people.pdf(x), *people.ppf([0.001, 0.999]), limit=200)[0] / 0.998
    )


def pressure(mean=135, sd=15, cap=np.inf):
    return over_spread(lambda x: 1.3 ** (max(min(x, cap) - 115, 0) / 10), mean, sd)


def weight(mean=28):
    return 1.4 ** ((mean - 22) / 5)


def fruit(floor=0):
    return over_spread(lambda x: 1.1 ** (max(300 - max(x, floor), 0) / 100), 120, 60)


def smoking(current=0.3, former=0.1):
    return 1 + 7 * current + 2 * former


def particles(ambient=40, stoves=0.5, excess=100):
    clean, smoky, tmrel = np.interp([ambient, ambient + excess, 5], [0, 50, 200], [1, 1.5, 2.1])
    return ((1 - stoves) * clean + stoves * smoky) / tmrel
