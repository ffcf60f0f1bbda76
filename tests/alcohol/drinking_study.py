"""One small simulated study for both alcohol and reallocation, and its answers worked with plain SciPy.

Peru and Ecuador share a region. Japan alone has an uncertain curve. Chile has no supply, Canada no DALYs.
"""

import zlib
from functools import cache

import numpy as np
import pandas as pd
from scipy import integrate, stats

from support import Built, once, write_study

DRAWS = 20
SCORES = stats.norm.ppf((np.arange(DRAWS) + 0.5) / DRAWS)
ALCOHOL, DOSE = "High alcohol use", "Alcohol per drinker"
BONE, GLUCOSE = "Low bone mineral density", "High fasting plasma glucose"
IHD, GULLET, CARS = "Ischemic heart disease", "Esophageal cancer", "Motor vehicle road injuries"
CIRRHOSIS, CKD = "Cirrhosis and other chronic liver diseases", "Chronic kidney disease"
LIVERS = (
    "Cirrhosis due to alcohol",
    "Chronic hepatitis B including cirrhosis",
    "Cirrhosis due to other causes",
)
KIDNEYS = tuple(
    f"{CKD} due to {name}"
    for name in ("diabetes mellitus type 1", "diabetes mellitus type 2", "hypertension", "glomerulonephritis")
)
INJURIES = ("Falls", "Pedestrian road injuries", "Physical violence by other means")
PLACES = {"PER": "Peru", "ECU": "Ecuador", "JPN": "Japan", "CHL": "Chile", "CAN": "Canada"}
SEXES, AGES = ("Male", "Female"), ("0-14", "15-19", "20-59", "60+")
GROUPS = [(sex, age) for sex in SEXES for age in AGES]
ADULTS = [group for group in GROUPS if group[1] != "0-14"]
MEASURES = ("Deaths", "YLLs", "YLDs")

PEOPLE = dict(zip(GROUPS, (3e6, 1e6, 6e6, 2e6, 2.9e6, 1e6, 6.2e6, 2.4e6), strict=True))
DRINKERS = dict(zip(ADULTS, (0.4, 0.7, 0.5, 0.3, 0.5, 0.2), strict=True))
SURVEYED = dict(zip(ADULTS, (8, 15, 12, 4, 6, 5), strict=True))
# Peru's is per adult, with 20% unrecorded, 0.1 drunk abroad and 0.3 by visitors. Ecuador's is per person.
LITRES = {"PER": (6 / 0.8 + 0.1 - 0.3) * 18.6e6, "ECU": 3 * 24.5e6, "JPN": 7 * 18.6e6}
SUPPLIED_TMREL = {("Female", "60+"): 12.3}
CURVES = {
    IHD: ((0, 10, 20, 50, 100), (1, 0.85, 0.8, 1, 1.4)),
    CIRRHOSIS: ((0, 30, 150), (1, 1.8, 15)),
    CARS: ((0, 100), (1, 2)),
}
PANCREATITIS_PER_10 = 1.08
GULLET_AT_100 = (3, 1.2, 7.5)
# Shares of victims by driver, at 1.2 deaths a crash for men. Women's crashes kill one.
VICTIMS = {
    "Male": {("Male", "15+"): 0.7, ("Female", "15+"): 0.25, ("Both", "0-14"): 0.05},
    "Female": {("Male", "20-59"): 0.4, ("Female", "20-59"): 0.6},
}


def causes_in(place, age):
    if place == "CAN":
        return (IHD,)
    causes = (CARS, *INJURIES, CIRRHOSIS, CKD)
    if age != "0-14":
        causes += (IHD, "Pancreatitis", *KIDNEYS, *(() if place == "ECU" else LIVERS))
        causes += (GULLET,) if place == "JPN" else ()
    return causes


def burden(place, sex, age, cause, measure):
    """Each parent has 20 more than its listed children. Heart disease grows with age, most in Ecuador."""
    if cause not in causes_in(place, age):
        return 0
    if children := {CIRRHOSIS: LIVERS, CKD: KIDNEYS}.get(cause):
        return 20 + sum(burden(place, sex, age, child, measure) for child in children)
    base = 50 + zlib.crc32(f"{place}{sex}{age}{cause}{measure}".encode()) % 50
    if cause == IHD:
        return base * {"15-19": 1, "20-59": 3, "60+": 20}[age] * (4 if place == "ECU" else 1)
    if cause == GULLET:
        return base * 10
    return base // 5 if cause in (LIVERS[0], *KIDNEYS[:2]) else base


def curve(cause, score=0.0):
    if cause == "Pancreatitis":
        return lambda dose: PANCREATITIS_PER_10 ** (dose / 10)
    levels, risks = CURVES.get(cause) or ((0, 100), (1, 3 * 2.5 ** (score / stats.norm.ppf(0.975))))
    return lambda dose: np.interp(dose, levels, risks)


def grams(place, sex, age):
    """The appendix's three steps: share of all consumption, litres per drinker, grams a day."""
    drunk = {group: SURVEYED[group] * PEOPLE[group] * DRINKERS[group] for group in ADULTS}
    share = drunk[sex, age] / sum(drunk.values())
    return LITRES[place] * share / (DRINKERS[sex, age] * PEOPLE[sex, age]) * 789 / 365


def tmrel(place, sex, age, score=0.0, places=None):
    if (sex, age) in SUPPLIED_TMREL:
        return SUPPLIED_TMREL[sex, age]
    places = places or (("JPN",) if place == "JPN" else ("PER", "ECU"))
    doses = np.arange(1001) / 10
    overall = sum(
        burden(each, sex, age, cause, measure) * np.log(curve(cause, score)(doses))
        for cause in (*CURVES, "Pancreatitis", GULLET)
        for each in places
        for measure in ("YLLs", "YLDs")
    )
    return doses[overall.argmin()]


def gamma_paf(risk, drinkers, mean, sd_per_mean, lowest, kinks=(10, 20, 30, 50)):
    doses = stats.gamma(sd_per_mean**-2, scale=mean * sd_per_mean**2)
    inside = [kink for kink in kinks if lowest < kink < 100]
    over = integrate.quad(lambda dose: doses.pdf(dose) * risk(dose), lowest, 100, points=inside, limit=200)[0]
    among_drinkers = doses.cdf(lowest) + (over + doses.sf(100) * risk(100)) / risk(lowest)
    return 1 - 1 / (1 - drinkers + drinkers * among_drinkers)


@cache
def drinking_paf(place, sex, age, cause):
    spread = 1.171 + 0.087 * (sex == "Female")
    return gamma_paf(curve(cause), DRINKERS[sex, age], grams(place, sex, age), spread, tmrel(place, sex, age))


def _table(columns, rows):
    return pd.DataFrame(rows, columns=columns.split())


def _exposure():
    rows = [
        ("Alcohol supply", "PER", None, "15+", 6),
        ("Unrecorded alcohol", "PER", None, None, 0.2),
        ("Alcohol drunk abroad", "PER", None, "15+", 0.1),
        ("Alcohol drunk by visitors", "PER", None, "15+", 0.3),
        ("Alcohol supply", "ECU", None, None, 3),
        ("Alcohol supply", "JPN", None, "15+", 7),
        ("Alcohol supply", "CAN", None, "15+", 7),
        ("Alcohol TMREL", "CAN", "Male", "60+", 15),
        ("Reference SD of bone density", "PER", None, None, 0.12),
        ("Reference SD of bone density", "JPN", None, None, 0.1),
    ]
    for name, values in (("Current alcohol drinkers", DRINKERS), (DOSE, SURVEYED)):
        rows += [(name, place, *group, val) for place in PLACES for group, val in values.items()]
    others = [
        (BONE, "PER", None, 0.8, 0.1),
        (BONE, "JPN", None, 0.85, None),
        (BONE, "ECU", None, 0.8, 0.1),
        (GLUCOSE, "PER", None, 7, None),
        (GLUCOSE, "JPN", None, 5.1, None),
        ("Smoking", "PER", "current", 0.25, None),
        ("Smoking", "PER", "former", 0.3, None),
    ]
    return pd.concat(
        [_table("risk location sex age val", rows), _table("risk location category val sd", others)]
    )


def _relative_risks():
    points = [(cause, *point) for cause, each in CURVES.items() for point in zip(*each, strict=True)]
    return pd.concat(
        [
            _table("cause level val", points).assign(risk=DOSE, age="15+"),
            _table("level val lower upper", [(0, 1, 1, 1), (100, *GULLET_AT_100)]).assign(
                risk=DOSE, cause=GULLET
            ),
            _table(
                "risk cause age category per val",
                [
                    (DOSE, "Pancreatitis", None, None, 10, PANCREATITIS_PER_10),
                    (GLUCOSE, CKD, "20+", None, 1, 1.5),
                    ("Smoking", "Hip fracture", "20+", "current", None, 1.8),
                    ("Smoking", "Non-hip fracture", "20+", "current", None, 1.2),
                ],
            ),
        ]
    )


def tables():
    cells = [
        (place, sex, age, cause, measure)
        for place in PLACES
        for sex, age in GROUPS
        for cause in causes_in(place, age)
        for measure in (MEASURES[:1] if place == "CAN" else MEASURES)
        if (cause, age) != (IHD, "0-14")
    ]
    victims = [
        (CARS, driver, "15+", *victim, share, 1.2 if driver == "Male" else None)
        for driver, shares in VICTIMS.items()
        for victim, share in shares.items()
    ]
    return {
        "population": _table(
            "location sex age val", [(place, *group, n) for place in PLACES for group, n in PEOPLE.items()]
        ).assign(year=2020),
        "burden": _table(
            "location sex age cause measure val", [(*cell, burden(*cell)) for cell in cells]
        ).assign(year=2020, metric="Number"),
        "exposure": _exposure(),
        "relative_risks": _relative_risks(),
        "tmrel": f"risk,sex,age,lower,upper\n{ALCOHOL},Female,60+,12.3,12.3\n{BONE},,,1.1,1.1\n"
        f"{BONE},,60+,1,1\n{GLUCOSE},,,5,5",
        "fracture_shares": """
            cause,fracture,location,measure,val
            Falls,Hip fracture,,mortality,0.4
            Falls,Hip fracture,,morbidity,0.1
            Falls,Non-hip fracture,,,0.2
            Falls,Non-hip fracture,JPN,,0.3
            Transport injuries,Hip fracture,,,0.05
            Transport injuries,Non-hip fracture,,,0.15
            Pedestrian road injuries,Non-hip fracture,,,0.25
            Falls,Non-hip fracture,,,0.2
            """,
        "drink_driving_victims": _table("cause driver_sex driver_age sex age val deaths_per_crash", victims),
    }


def build(tmp_path_factory):
    return once(tmp_path_factory, "drinking", _built_in)


def _built_in(folder):
    return Built(write_study(folder, f"draws: {DRAWS}", **tables()))


def found(built, place, sex, age, risk, cause, measure="Deaths"):
    return built.row(location=PLACES[place], sex=sex, age=age, risk=risk, cause=cause, measure=measure)
