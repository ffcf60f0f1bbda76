"""A small simulated study, with a place for each way of giving tobacco's inputs."""

import pandas as pd

AMOUNT, PACK_YEARS = "Cigarettes per smoker per day", "Pack-years of current smokers"
YEARS_QUIT, STARTED, STOPPED = (
    "Years since quitting smoking",
    "Age at smoking initiation",
    "Age at smoking cessation",
)
LUNG, HEART, PARKINSON = (
    "Tracheal, bronchus, and lung cancer",
    "Ischemic heart disease",
    "Parkinson's disease",
)
MOUTH, EAR, ASTHMA, CATARACT = "Lip and oral cavity cancer", "Otitis media", "Asthma", "Cataract"
HOME, WORK, DAILY = "Living with a daily smoker", "Exposure to tobacco smoke at work", "Daily smoking"

SETTINGS = "{years: [2020], draws: 40}"
PLACES = ("CHL", "ARG", "URY", "PER", "ECU", "Highlands", "Lowlands")
#: The people of each sex. Of the 1000 adults, 100 are aged 50-54.
PEOPLE = {"0-4": 90, "5-9": 80, "10-14": 70, "15-49": 700, "50-54": 100, "55+": 200}

CURVES = {
    (PACK_YEARS, LUNG): {0: 1, 20: 9, 100: 25},
    (YEARS_QUIT, LUNG): {0: 11, 10: 5, 40: 1},
    (AMOUNT, HEART): {0: 1, 10: 2, 100: 3.8},
    (YEARS_QUIT, HEART): {0: 3, 20: 1},
    (AMOUNT, PARKINSON): {0: 1, 10: 0.6, 100: 0.6},
    (YEARS_QUIT, PARKINSON): {0: 0.5, 40: 1},
    (AMOUNT, ASTHMA): {0: 1, 100: 6},
    ("Secondhand smoke", LUNG): {0: 1, 50: 2},
}


def exposure_rows(location, *rows):
    return [{"location": location, "risk": risk, "val": val, **rest} for risk, val, rest in rows]


def smokers(current, former, **band):
    return ("Smoking", current, {"category": "current", **band}), (
        "Smoking",
        former,
        {"category": "former", **band},
    )


EXPOSURE = [
    # Every dose is supplied.
    *exposure_rows(
        "CHL",
        *smokers(0.3, 0.2),
        (AMOUNT, 12, {"sd": 6}),
        (PACK_YEARS, 30, {}),
        (YEARS_QUIT, 10, {}),
        (HOME, 0.4, {}),
        (WORK, 0.25, {"age": "15+"}),
        (DAILY, 0.2, {"age": "10+"}),
        ("All smokeless tobacco use", 0.1, {}),
        ("Chewed smokeless tobacco use", 0.06, {}),
        ("Non-chewed smokeless tobacco use", 0.02, {}),
    ),
    # Doses come from the cohort's history, and the other two risks have exposure of their own.
    *exposure_rows(
        "ARG",
        *smokers(0.3, 0.2),
        (AMOUNT, 8, {"age": "15-49", "year": 1990}),
        (AMOUNT, 14, {"age": "15-49", "year": 2020}),
        (AMOUNT, 20, {"age": "50+", "year": 2020}),
        (STARTED, 20, {}),
        (STOPPED, 42.5, {}),
        ("Secondhand smoke", 0.5, {"category": "exposed"}),
        ("Chewing tobacco", 0.02, {"category": "current"}),
        ("All smokeless tobacco use", 0.5, {}),
        ("Chewing share of smokeless tobacco use", 0.5, {}),
    ),
    # Men lack former smokers, and no woman has quit.
    *exposure_rows(
        "URY",
        ("Smoking", 0.3, {"category": "current", "sex": "Male"}),
        *smokers(0.1, 0, sex="Female"),
        (AMOUNT, 10, {}),
        ("Secondhand smoke", 0.5, {"category": "exposed"}),
        ("Daily cigarettes of the average smoker", 25, {}),
        ("All smokeless tobacco use", 0.1, {}),
        ("Chewing share of smokeless tobacco use", 0.3, {}),
    ),
    # Amounts are rescaled to supply.
    *exposure_rows(
        "PER",
        *smokers(0.3, 0.2, sex="Male"),
        *smokers(0.1, 0.1, sex="Female"),
        (AMOUNT, 10, {"sex": "Male", "sd": 5}),
        (AMOUNT, 6, {"sex": "Female"}),
        (STARTED, 45, {}),
        (YEARS_QUIT, 12, {"sd": 8}),
    ),
    # Its young smokers are not known, so its supply cannot be shared out.
    *exposure_rows("ECU", *smokers(0.3, 0.2, age="50+"), (AMOUNT, 10, {}), (YEARS_QUIT, 10, {})),
    # They share Bolivia's supply.
    *exposure_rows("Highlands", *smokers(0.1, 0), (AMOUNT, 5, {})),
    *exposure_rows("Lowlands", *smokers(0.4, 0), (AMOUNT, 20, {})),
]


def true_supply(year):
    """Peru's, per adult."""
    return 1000 - 10 * (year - 2000)


SUPPLY = pd.DataFrame(
    [
        *(("PER", year, "Sales", true_supply(year)) for year in range(2000, 2021) if year != 2012),
        *(("PER", year, "Trade", 1.25 * true_supply(year)) for year in range(2000, 2016) if year != 2012),
        *(("ECU", year, "Sales", 500) for year in range(2010, 2021)),
        *(("BOL", year, "Sales", 990 if year == 2015 else 900) for year in range(2010, 2021)),
    ],
    columns=["location", "year", "source", "val"],
).assign(outlier="no")
#: By place, year and source: the value, and why it is left out.
OUTLIERS = {
    ("PER", 2003, "Trade"): (4000, "too many per smoker"),
    ("PER", 2006, "Trade"): (150, "too few per smoker"),
    ("PER", 2004, "Sales"): (2400, "far from its rolling mean"),
    ("ECU", 2012, "Sales"): (-20, "not above zero"),
    ("ECU", 2014, "Sales"): (510, "marked as an outlier"),
}
for key, (value, reason) in OUTLIERS.items():
    is_row = (SUPPLY[["location", "year", "source"]] == list(key)).all(axis=1)
    SUPPLY.loc[is_row, ["val", "outlier"]] = value, "yes" if reason.startswith("marked") else "no"


def cells(ages):
    return pd.DataFrame(
        [(place, 2020, sex, age) for place in PLACES for sex in ("Male", "Female") for age in ages],
        columns=["location", "year", "sex", "age"],
    )


def burden(age, *causes):
    return cells([age]).merge(pd.DataFrame({"cause": causes}), how="cross")


TABLES = {
    "locations": "location,parent\nHighlands,BOL\nLowlands,BOL",
    "population": cells(PEOPLE).assign(val=lambda rows: rows["age"].map(PEOPLE)),
    "burden": pd.concat(
        [burden("50-54", LUNG, HEART, PARKINSON, MOUTH, ASTHMA, CATARACT), burden("5-9", EAR)]
    ).assign(measure="YLDs", metric="Number", val=10),
    "exposure": pd.DataFrame(EXPOSURE),
    "relative_risks": pd.DataFrame(
        [
            *(
                {"risk": risk, "cause": cause, "age": "30+", "level": level, "val": val}
                for (risk, cause), points in CURVES.items()
                for level, val in points.items()
            ),
            {"risk": "Smoking", "cause": CATARACT, "age": "30+", "category": "current", "val": 2},
            {"risk": "Smoking", "cause": CATARACT, "age": "30+", "category": "former", "val": 1.5},
            {"risk": "Secondhand smoke", "cause": EAR, "age": "0-14", "category": "exposed", "val": 1.5},
            {"risk": "Chewing tobacco", "cause": MOUTH, "age": "30+", "category": "current", "val": 5},
        ]
    ),
    "tobacco_supply": pd.concat([SUPPLY, SUPPLY[:1]]),
}
