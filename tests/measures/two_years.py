"""A small simulated study of two countries in two years. Only chewing and hearing loss are uncertain."""

from itertools import product

import numpy as np
import pandas as pd

from burdenhouse.project import read_seed

PLACES, YEARS, SEXES = ("France", "Italy"), (2000, 2020), ("Male", "Female")
STANDARD = {"0-24": 0.5, "25-59": 0.3, "60+": 0.2}
ADULTS = ("25-59", "60+")
CELLS = list(product(PLACES, YEARS, SEXES, STANDARD))
SETTINGS = "draws: 400\npartition_size: 1\n"

GLUCOSE, FRUIT, CHEWING = "High fasting plasma glucose", "Diet low in fruits", "Chewing tobacco"
AMBIENT, HOUSEHOLD = "Ambient particulate matter pollution", "Household air pollution from solid fuels"
PM, NOISE, ALCOHOL = "Particulate matter pollution", "Occupational noise", "High alcohol use"
HEART, STROKE, LUNG = "Ischemic heart disease", "Ischemic stroke", "Tracheal, bronchus, and lung cancer"
COPD, MOUTH, PARKINSON = (
    "Chronic obstructive pulmonary disease",
    "Lip and oral cavity cancer",
    "Parkinson's disease",
)
DIABETES, DRINKING, HEARING = (
    "Diabetes mellitus type 2",
    "Alcohol use disorders",
    "Age-related and other hearing loss",
)
SANITATION, DIARRHEA = "Unsafe sanitation", "Diarrheal diseases"
CHLAMYDIA, CERVIX = "Chlamydial infection", "Cervical cancer"
CAUSES = (HEART, STROKE, LUNG, COPD, MOUTH, PARKINSON, DIABETES, DRINKING, CHLAMYDIA, CERVIX)

_random = np.random.default_rng(0)


def _by_cell(low, high):
    return {cell: _random.uniform(low, high) for cell in CELLS}


POPULATION = _by_cell(1e6, 9e6)
BURDEN = {(cause, measure): _by_cell(100, 900) for cause in CAUSES for measure in ("Deaths", "YLLs", "YLDs")}
CURRENT, FORMER, GLUCOSE_MEAN = _by_cell(0.1, 0.4), _by_cell(0.1, 0.3), _by_cell(5.2, 6.6)
GLUCOSE_SD, GLUCOSE_TMREL = 1.2, 5
#: By place and year.
FRUIT_MEAN = dict(zip(product(PLACES, YEARS), (120, 200, 250, 180), strict=True))
PM_LEVEL = dict(zip(product(PLACES, YEARS), (20, 10, 45, 30), strict=True))
SOLID_FUEL = dict(zip(product(PLACES, YEARS), (0.2, 0.1, 0.5, 0.3), strict=True))
#: Current and former smokers' relative risks of death.
SMOKING_RISKS = {LUNG: (10, 4), HEART: (2, 1.5), PARKINSON: (0.5, 0.8)}
UNIMPROVED = {"Male": 0.2, "Female": 0.6, "Both": 0.5}
HEARING_LOSS = {2000: (100, 80, 120), 2020: (200, 190, 210)}

_COUNTRIES = [row["iso3"] for row in read_seed("locations") if row["iso3"] not in ("", "FRA", "ITA")]
#: 101 countries with SDIs from 0.30 to 0.80 set the cut-offs. The small ones would all lift them.
LARGE, SMALL = _COUNTRIES[:101], _COUNTRIES[101:121]


def _keys(cell):
    return dict(zip(("location", "year", "sex", "age"), cell, strict=True))


def tables():
    burden = [
        {**_keys(cell), "cause": cause, "measure": measure, "val": val}
        for (cause, measure), values in BURDEN.items()
        for cell, val in values.items()
        if (cause != CERVIX or cell[2] == "Female")
        and (cause, *cell) != (STROKE, "Italy", 2000, "Male", "60+")
    ]
    burden += [
        {**_keys(cell), "cause": HEARING, "measure": "YLDs"}
        | dict(zip(("val", "lower", "upper"), HEARING_LOSS[cell[1]], strict=True))
        for cell in CELLS
    ]
    burden += [
        {**_keys(cell), "cause": DIARRHEA, "measure": "Deaths", "val": 50}
        for cell in product(PLACES, YEARS, ["Both"], STANDARD)
    ]
    exposure = [
        {"location": place, "sex": sex, "risk": SANITATION, "category": "unimproved", "val": val}
        for place, (sex, val) in product(PLACES, UNIMPROVED.items())
    ]
    for cell in (cell for cell in CELLS if cell[3] in ADULTS):
        exposure += [
            {**_keys(cell), "risk": "Smoking", "category": "current", "val": CURRENT[cell]},
            {**_keys(cell), "risk": "Smoking", "category": "former", "val": FORMER[cell]},
            {**_keys(cell), "risk": GLUCOSE, "val": GLUCOSE_MEAN[cell], "sd": GLUCOSE_SD},
        ]
    for key in product(PLACES, YEARS):
        everyone = {"location": key[0], "year": key[1]}
        exposure += [
            {**everyone, "risk": FRUIT, "val": FRUIT_MEAN[key]},
            {**everyone, "risk": AMBIENT, "val": PM_LEVEL[key]},
            {**everyone, "risk": HOUSEHOLD, "category": "solid fuel", "level": 100, "val": SOLID_FUEL[key]},
        ]
        if key != ("Italy", 2020):
            low = 0.1 if key[1] == 2000 else 0.3
            share = {"val": low + 0.05, "lower": low, "upper": low + 0.1}
            exposure.append({**everyone, "risk": CHEWING, "category": "chewer", **share})
    smoking = {"risk": "Smoking", "age": "25+"}
    relative_risks = [
        *(
            {**smoking, "cause": cause, "category": category, "measure": measure, "val": val}
            for cause, risks in SMOKING_RISKS.items()
            for measure, values in (("mortality", risks), ("morbidity", (1.2, 1.2)))
            for category, val in zip(("current", "former"), values, strict=True)
        ),
        {"risk": CHEWING, "cause": MOUTH, "category": "chewer", "val": 3, "lower": 2, "upper": 4.5},
        *(
            {"risk": SANITATION, "cause": cause, "category": "unimproved", "val": 2}
            for cause in (DIARRHEA, LUNG)
        ),
        {"risk": GLUCOSE, "cause": HEART, "age": "25+", "per": 1, "val": 1.2},
        {"risk": FRUIT, "cause": STROKE, "age": "25+", "per": 100, "val": 0.8},
        *({"risk": PM, "cause": COPD, "level": level, "val": val} for level, val in ((0, 1), (200, 3))),
    ]
    others = [(code, 5e6) for code in LARGE] + [(code, 9e5) for code in SMALL]
    population = [{**_keys(cell), "val": val} for cell, val in POPULATION.items()]
    population += [{**_keys((code, 2021, "Both", "All ages")), "val": val} for code, val in others]
    covariates = [
        ("TFU25", "FRA", 2020, 1.09),
        ("education_15_plus", "FRA", None, 8.23),
        ("LDI_pc", "FRA", 2020, np.exp(9.60)),
        ("LDI_pc", "FRA", None, 1000),
        ("fertility_under_25", "ITA", None, 0),
        ("EDU15+", "ITA", None, 18),
        ("ldi", "ITA", None, 90_000),
        ("sdi", "ITA", 2020, 0.45),
        *(("SDI", code, 2021, 0.3 + position / 200) for position, code in enumerate(LARGE)),
        *(("SDI", code, 2021, 0.95) for code in SMALL),
    ]
    covariates = pd.DataFrame(covariates, columns=["covariate", "location", "year", "val"])
    return {
        "population": pd.DataFrame(population),
        "standard_population": pd.DataFrame(STANDARD.items(), columns=["age", "val"]),
        "burden": pd.DataFrame(burden).assign(metric="Number"),
        "exposure": pd.DataFrame(exposure),
        "relative_risks": pd.DataFrame(relative_risks),
        "tmrel": f"risk,lower,upper\n{GLUCOSE},5,5\n{FRUIT},300,300\n{PM},0,0\n",
        "pafs": f"risk,cause,val\n{NOISE},{HEARING},0.5\n{ALCOHOL},{DRINKING},1\nUnsafe sex,{CERVIX},1\n",
        "covariates": covariates.astype({"year": "Int64"}),
    }
