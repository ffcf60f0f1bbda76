"""A small simulated study with a case in each country. Only mapped levels and BRA's cells are uncertain."""

import numpy as np
import pandas as pd

PM, AMBIENT = "Particulate matter pollution", "Ambient particulate matter pollution"
HOUSEHOLD, OZONE = "Household air pollution from solid fuels", "Ambient ozone pollution"
TEMPERATURE, HEAT, COLD = "Non-optimal temperature", "High temperature", "Low temperature"
HEART, LUNGS = "Ischemic heart disease", "Lower respiratory infections"
COPD, STROKE = "Chronic obstructive pulmonary disease", "Ischemic stroke"
DRAWS = 100
SETTINGS = f"draws: {DRAWS}"

PLACES = ("PER", "CHL", "BOL", "ECU", "COL", "ARG", "BRA", "PRY")
DEATHS = {HEART: 100, LUNGS: 10, COPD: 10, STROKE: 50, "Drowning": 20, "Cataract": 1}
CURVE = ([0, 5, 20, 50, 600], [1, 1.1, 1.4, 1.7, 2.8])
#: By cause and zone: the relative risks at 0, 10, 20 and 30 °C.
LEVELS = [0, 10, 20, 30]
SURFACES = {
    HEART: {10: [1.3, 1.0, 1.05, 1.4], 20: [1.6, 1.2, 1.0, 1.1]},
    "Stroke": {10: [1.2, 1.0, 1.1, 1.2], 20: [1.4, 1.1, 1.0, 1.2]},
    "Drowning": {10: [0.5, 1.0, 1.5, 2.0], 20: [0.6, 0.8, 1.0, 1.2]},
}


def _many_cells(risk, typical, spread, seed):
    random = np.random.default_rng(seed)
    val = typical * random.lognormal(0, spread, 5000)
    margin = val * random.uniform(0.05, 0.4, 5000)
    return pd.DataFrame(
        {"risk": risk, "location": "BRA", "cell": range(5000), "population": random.lognormal(4, 2, 5000)}
        | {"val": val, "lower": val - margin, "upper": val + margin}
    )


MANY_CELLS = {AMBIENT: _many_cells(AMBIENT, 8, 0.7, seed=1), OZONE: _many_cells(OZONE, 31, 0.1, seed=2)}
_FEW_CELLS = [
    *(
        (AMBIENT, place, *cell)
        for place in ("PER", "CHL")
        for cell in (("a", 1, 3), ("b", 1, 20), ("c", 2, 50))
    ),
    (AMBIENT, "CHL", "lake", 0, 500),
    (AMBIENT, "PRY", "a", 1, 20),
    (AMBIENT, "URY", "a", 1, 20),
    (OZONE, "PER", "a", 3, 20),
    (OZONE, "PER", "b", 1, 50),
    ("Noise", "PER", "a", 1, 40),
    ("Noise", "PER", "b", 1, 70),
]
#: CHL's cells: people, and the temperatures of the first and the second 180 days.
CELL_DAYS = {"hill": (1, 5, 17), "coast": (3, 15, 33)}
_DAYS = [
    {"location": "PER", "zone": 10, "population": 1, "val": 0, "days": 100},
    {"location": "PER", "zone": 10, "population": 1, "val": 25, "days": 100},
    {"location": "PER", "zone": 19, "population": 2, "val": 10, "days": 100},
    {"location": "BOL", "zone": 10, "population": 365, "val": 10},
    *(
        {
            "location": "CHL",
            "cell": cell,
            "date": day,
            "population": people,
            "val": first if day < 180 else second,
        }
        for cell, (people, first, second) in CELL_DAYS.items()
        for day in range(360)
    ),
]

TABLES = {
    "risks": "risk,parent\nNoise,Environmental/occupational risks",
    "burden": pd.DataFrame(
        [
            (place, 2020, sex, age, cause, "Deaths", "Number", deaths)
            for place in PLACES
            for sex in ("Male", "Female")
            for age in ("<5", "60-64")
            for cause, deaths in DEATHS.items()
        ],
        columns=["location", "year", "sex", "age", "cause", "measure", "metric", "val"],
    ),
    "grid_cells": pd.concat(
        [
            pd.DataFrame(_FEW_CELLS, columns=["risk", "location", "cell", "population", "val"]),
            *MANY_CELLS.values(),
        ]
    ),
    "exposure": f"""\
risk,location,category,level,val,sd
{AMBIENT},CHL,,,999,
{AMBIENT},BOL,,,20,
{AMBIENT},ECU,,,20,8
{AMBIENT},COL,low,5,0.5,
{AMBIENT},COL,high,50,0.5,
{HOUSEHOLD},PER,wood,,0.3,
{HOUSEHOLD},PER,coal,,0.1,
{HOUSEHOLD},CHL,solid fuel,110,0.25,
{HOUSEHOLD},BOL,solid fuel,30,0.5,
{HOUSEHOLD},ECU,solid fuel,30,0.5,
{HOUSEHOLD},COL,solid fuel,15,0.2,
{HOUSEHOLD},ARG,solid fuel,30,0.5,
{HOUSEHOLD},BRA,wood,,0,
{HOUSEHOLD},PRY,wood,,0.5,
{OZONE},BOL,,,40,
Minimum-mortality temperature,BOL,,,20,
""",
    "covariates": "covariate,location,year,val\nLDI_pc,PER,2020,4000\nLDI_pc,PER,2010,2000",
    "tmrel": f"risk,lower,upper\n{PM},5,5\n{OZONE},30,30\nNoise,50,50",
    "relative_risks": pd.DataFrame(
        [
            *(
                {"risk": PM, "cause": cause, "age": age, "level": level, "val": val}
                for cause, age in ((HEART, "25+"), (LUNGS, None))
                for level, val in zip(*CURVE, strict=True)
            ),
            {"risk": OZONE, "cause": COPD, "per": 10, "val": 1.1, "measure": "mortality"},
            {"risk": "Noise", "cause": HEART, "per": 10, "val": 1.2},
            *(
                {"risk": HOUSEHOLD, "cause": "Cataract", "category": fuel, "val": 2.5}
                for fuel in ("wood", "coal", "solid fuel")
            ),
        ]
    ),
    "daily_temperatures": pd.DataFrame(_DAYS),
    "temperature_risks": pd.DataFrame(
        [
            (cause, zone, level, val)
            for cause, zones in SURFACES.items()
            for zone, risks in zones.items()
            for level, val in zip(LEVELS, risks, strict=True)
        ],
        columns=["cause", "zone", "level", "val"],
    ),
}
