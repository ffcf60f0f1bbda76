"""Simulated stationary populations with one hazard at every age, whose futures have closed forms.

India has no forecast of its own. Nepal has forecasts of mortality and exposure. Bhutan has migrants, no
births, and no exposure to damp, and its deaths and YLLs are derived from a register.
India has an earlier year too.
"""

import pandas as pd

from support import Built, once, write_study

ALL, STROKE, PNEUMONIA = "All causes", "Stroke", "Lower respiratory infections"
AMBIENT, HOUSEHOLD = "Ambient particulate matter pollution", "Household air pollution from solid fuels"
PM = "Particulate matter pollution"
PLACES = ("India", "Nepal", "Bhutan")
RATES = {ALL: 0.02, STROKE: 0.008, PNEUMONIA: 0.002}
YLD_RATES = {ALL: 0.1, STROKE: 0.03, PNEUMONIA: 0.001}
BIRTHS, YLLS_PER_DEATH = 2000, 20
PEOPLE = BIRTHS / RATES[ALL]

_SURVIVAL = (1 - RATES[ALL] / 2) / (1 + RATES[ALL] / 2)
_SHARES = {
    "0-27 days": 0.08 * (1 - _SURVIVAL),
    "28-364 days": 0.92 * (1 - _SURVIVAL),
    "1-9": _SURVIVAL - _SURVIVAL**10,
    **{f"{age}-{age + 9}": _SURVIVAL**age - _SURVIVAL ** (age + 10) for age in range(10, 70, 10)},
    "70+": _SURVIVAL**70,
}
POPULATION = pd.DataFrame(
    [
        (place, 2019, sex, age, share * PEOPLE / 2)
        for place in PLACES
        for sex in ("Male", "Female")
        for age, share in _SHARES.items()
    ],
    columns=["location", "year", "sex", "age", "val"],
)
BURDEN = pd.concat(
    POPULATION.assign(cause=cause, measure=measure, metric="Number", val=POPULATION.val * rate)
    for cause in RATES
    for measure, rate in (
        ("Deaths", RATES[cause]),
        ("YLLs", RATES[cause] * YLLS_PER_DEATH),
        ("YLDs", YLD_RATES[cause]),
    )
)

_IS_REGISTERED = (BURDEN.location == "Bhutan") & (BURDEN.measure != "YLDs")
_CODES = {"I64": RATES[STROKE], "J18": RATES[PNEUMONIA], "R99": RATES[ALL] - RATES[STROKE] - RATES[PNEUMONIA]}
_BHUTAN = POPULATION[POPULATION.location == "Bhutan"]


def _with_earlier_year(table):
    earlier = table[table.location == "India"]
    return pd.concat([table, earlier.assign(year=2015, val=earlier.val / 2)])


_FORECAST = (
    "Nepal,2022,Damp,damp,0.25,,",
    "Global,2024,Damp,damp,0.5,,",
    f"Nepal,2021,{HOUSEHOLD},solid fuel,0.3,0.2,0.4",
)
TABLES = {
    "burden": _with_earlier_year(BURDEN[~_IS_REGISTERED]),
    "population": _with_earlier_year(POPULATION),
    "deaths_by_code": pd.concat(
        _BHUTAN.assign(code=code, val=_BHUTAN.val * rate) for code, rate in _CODES.items()
    ),
    "cause_codes": f"cause,code\n{ALL},A00-Z99\n{STROKE},I60-I69\n{PNEUMONIA},J09-J22\n",
    "reference_life_table": pd.DataFrame({"age": range(0, 100, 10), "life_expectancy": YLLS_PER_DEATH}),
    "risks": "risk,parent\nDamp,All risk factors\n",
    "exposure": "risk,location,sex,age,category,level,val\nDamp,India,,,damp,,0.5\nDamp,Nepal,,,damp,,0.5\n"
    + "".join(f"{AMBIENT},{place},,,,,20\n{HOUSEHOLD},{place},,,solid fuel,,0.5\n" for place in PLACES)
    + f"{HOUSEHOLD},India,Female,50+,solid fuel,10,0.2\n",
    "relative_risks": f"""\
risk,cause,category,level,val
Damp,{STROKE},damp,,3
Damp,Asthma,damp,,2
{PM},{PNEUMONIA},,0,1
{PM},{PNEUMONIA},,1000,11
""",
    "tmrel": f"risk,lower,upper\n{PM},0,0\n",
    "microenvironments": f"""\
risk,category,location,sex,age,microenvironment,share_of_day,excess,lower,upper
{HOUSEHOLD},solid fuel,,,,kitchen,0.1,400,,
{HOUSEHOLD},solid fuel,,,,elsewhere,0.9,0,,
{HOUSEHOLD},solid fuel,,Female,20+,kitchen,0.25,400,300,500
{HOUSEHOLD},solid fuel,,Female,20+,elsewhere,0.75,20,,
{HOUSEHOLD},solid fuel,,Female,60+,kitchen,0.5,400,,
{HOUSEHOLD},solid fuel,,Female,60+,elsewhere,0.5,0,,
{HOUSEHOLD},solid fuel,Bhutan,,,indoors,1,70,,
{HOUSEHOLD},charcoal,,,,indoors,1,70,,
""",
    "scenarios": "scenario,location,year,risk,category,val,lower,upper\n"
    + "".join(f"{name},{row}\n" for name in ("no policy", "same") for row in _FORECAST)
    + "dry later,India,2025,Damp,damp,0,,\n",
    "mortality_forecasts": f"""\
cause,location,year,val
{ALL},Nepal,2009,110
{ALL},Nepal,2039,80
{STROKE},Nepal,2019,8
{STROKE},Nepal,2029,4
{STROKE},Nepal,2039,3
""",
    "fertility": "location,age,val\nBhutan,15-49,0\n",
    "migration": "location,age,val\nBhutan,20-39,300\nBhutan,80+,-10\n",
    "lags": f"cause,years\nCardiovascular diseases,1\n{PNEUMONIA},4\nInjuries,2\n",
}
SETTINGS = f"""
built_in_relative_risks: false
projection: {{last_year: 2029, baseline: no policy}}
scenarios:
  - {{name: dry, rules: [{{risk: Damp, move: {{from: damp}}}}]}}
  - {{name: chimneys, rules: [{{risk: {HOUSEHOLD}, scale: 0.5}}]}}
"""


def build_once(tmp_path_factory):
    return once(
        tmp_path_factory,
        "stationary",
        lambda folder: Built(write_study(folder, SETTINGS, **TABLES), draws=40),
    )
