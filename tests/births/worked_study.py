"""One small simulated study for the parts `births` and `shares`, built once for both."""

from itertools import pairwise, product

import pandas as pd

from shares import worked_shares
from support import Built, once, write_study

PARENT, PM = "Low birth weight and short gestation", "Particulate matter pollution"
AMBIENT, HOUSEHOLD = "Ambient particulate matter pollution", "Household air pollution from solid fuels"
SEPSIS, PRETERM = "Neonatal sepsis and other neonatal infections", "Neonatal preterm birth"
LUNGS, DIARRHOEA = "Lower respiratory infections", "Diarrheal diseases"
EARLY, LATE = "0-6 days", "7-27 days"
DRAWS, PEOPLE = 20, 10_000
#: Peru has margins, Kenya bins by age, India bins at birth, and Nepal nothing about births.
PLACES = ("PER", "KEN", "IND", "NPL")

WEEKS, GRAMS = (0, 34, 37, 38, 42), (0, 2500, 3500, 4500)
#: By weeks and grams. There is no bin for the earliest and heaviest.
RISKS = [[100, 30, None], [20, 6, 5], [8, 2, 1.5], [7, 1.4, 1]]
SHARES = [[0.02, 0.01, 0], [0.03, 0.04, 0.01], [0.02, 0.06, 0.02], [0.04, 0.45, 0.30]]
DEATH_RATES = {EARLY: 100_000, LATE: 10_000}
#: The direct curve rises by this for each µg/m³: little in the first week, and then steeply.
DIRECT_SLOPES = {EARLY: 0.0001, LATE: 0.01}


def by_bin(values, label):
    bins = product(pairwise(WEEKS), pairwise(GRAMS))
    cells = zip(bins, sum(values, []), sum(RISKS, []), strict=True)  # noqa: RUF017
    return [(label.format(*weeks, *grams), val) for (weeks, grams), val, risk in cells if risk]


LONG, SHORT = "Birth prevalence - [{}, {}) wks, [{}, {}) g", "{}-{} wk, {}-{} g"


def exposure():
    rows = [
        {"risk": "Gestational age", "location": "PER", "val": 39},
        {"risk": "Births before 37 weeks", "location": "PER", "val": 0.12},
        {"risk": "Birthweight", "location": "PER", "val": 3200, "sd": 550},
    ]
    rows += [
        {"risk": "Neonatal death rate", "location": "PER", "age": age, "val": val}
        for age, val in DEATH_RATES.items()
    ]
    for risk, location, label in ((PARENT, "KEN", LONG), ("Births by gestation and weight", "IND", SHORT)):
        rows += [
            {"risk": risk, "location": location, "category": category, "val": val}
            for category, val in by_bin(SHARES, label)
        ]
    for location in PLACES:
        rows.append(
            {"risk": AMBIENT, "location": location, "val": 30, "sd": 12 if location == "IND" else None}
        )
        home = {"risk": HOUSEHOLD, "location": location, "category": "solid fuel", "val": 0.4}
        rows += [home | {"level": 200}, home | {"age": "0-4", "level": 170}]
    return rows


def relative_risks():
    rows = [
        {
            "risk": PARENT,
            "cause": cause,
            "age": "0-27 days",
            "measure": "mortality",
            "category": label,
            "val": val,
        }
        for cause in (SEPSIS, LUNGS, PRETERM)
        for label, val in by_bin(RISKS, LONG)
    ]
    return rows + [
        {"risk": PM, "cause": LUNGS, "age": age, "level": level, "val": 1 + slope * level}
        for age, slope in DIRECT_SLOPES.items()
        for level in (0, 1000)
    ]


def burden():
    cells = [(cause, "Female", age, 10) for cause in (SEPSIS, LUNGS, PRETERM) for age in (EARLY, LATE)]
    cells += [(PRETERM, "Female", "1-5 months", 10), *((*cell, 10) for cell in worked_shares.BURDEN)]
    rows = [(place, *cell, measure) for place in PLACES for cell in cells for measure in ("Deaths", "YLDs")]
    rows += [
        ("IND", "All causes", "Female", age, rate * PEOPLE / 1e5, "Deaths")
        for age, rate in DEATH_RATES.items()
    ]
    return pd.DataFrame(rows, columns=["location", "cause", "sex", "age", "val", "measure"]).assign(
        year=2021, metric="Number"
    )


def tables():
    deaths = burden()
    return {
        "burden": deaths,
        "population": deaths[["location", "year", "sex", "age"]].drop_duplicates().assign(val=PEOPLE),
        "exposure": pd.DataFrame(exposure() + worked_shares.exposure()),
        "relative_risks": pd.DataFrame(relative_risks() + worked_shares.relative_risks()),
        "growth_overlap": worked_shares.growth_overlap(),
        "ensemble_weights": "risk,family,val\nGestational age,normal,1\nBirthweight,normal,1",
        "tmrel": f"risk,age,lower,upper\n{PM},,5,5\nZinc intake,2-4,3,3",
        "shifts": f"""\
            risk,mediator,level,per,val
            {PM},Birthweight,0,,0
            {PM},Birthweight,100,,-100
            {PM},Birthweight,1100,,-200
            {PM},Gestational age,,100,-0.2
            """,
    }


def build_once(tmp_path_factory):
    return once(tmp_path_factory, "births_and_shares", _built_in)


def _built_in(folder):
    return Built(write_study(folder, f"draws: {DRAWS}", **tables()))


def paf(built, location, risk, cause, age, sex="Female", measure="Deaths"):
    return built.row(iso3=location, risk=risk, cause=cause, age=age, sex=sex, measure=measure).paf
