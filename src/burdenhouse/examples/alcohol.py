"""Simulated inputs for High alcohol use: drinkers, surveyed doses, supply, curves and victims of crashes."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from burdenhouse.examples.grid import (
    CELL_KEYS,
    Country,
    Floats,
    between,
    country_noise,
    make_cells,
    random_for,
    with_bounds,
    with_margin,
)
from burdenhouse.project import read_seed

RISKS = ("High alcohol use",)

_DOSE = "Alcohol per drinker"
_LEVELS = np.array([0, 2.5, 5, 10, 15, 20, 30, 45, 60, 80, 100])
# Their curves are given for the whole cause, so that its PAF is shared among its children.
_PARENTS = ("Cirrhosis and other chronic liver diseases", "Liver cancer")
# ln RR rises by the first at 100 g/day. The second is the depth of a dip at low doses.
_SHAPES = {
    _PARENTS[0]: (2.7, 0.0),
    _PARENTS[1]: (1.3, 0.0),
    "Ischemic heart disease": (0.3, 0.14),
    "Ischemic stroke": (0.5, 0.1),
    "Diabetes mellitus type 2": (0.25, 0.1),
}
_VICTIMS = {"0-14": 0.04, "15-24": 0.24, "25-44": 0.38, "45-64": 0.23, "65+": 0.11}


def tables(countries: Sequence[Country], years: Sequence[int]) -> dict[str, pd.DataFrame]:
    return {
        "exposure": pd.concat([_exposure(make_cells(countries, year)) for year in years], ignore_index=True),
        "relative_risks": pd.concat(map(_curve, _causes()), ignore_index=True),
        "drink_driving_victims": _victims(),
    }


def _exposure(cells: pd.DataFrame) -> pd.DataFrame:
    adults = cells[cells["age_start"] >= 15]
    places = cells.drop_duplicates("location").assign(sex=None, age="15+")

    def taste(rows: pd.DataFrame) -> Floats:
        return between((0.25, 0.7), rows["development"]) * np.exp(0.1 * country_noise(rows, "drinkers"))

    by_age = np.exp(-(((adults["mid_age"] - 40) / 55) ** 2))
    share = taste(adults) * by_age * np.where(adults["is_male"], 1.1, 0.7)
    grams = by_age * np.where(adults["is_male"], 16, 7)
    litres = 9 * taste(places) * np.exp(0.1 * country_noise(places, "supply") + 0.002 * places["elapsed"])
    indicators = (
        ("Current alcohol drinkers", adults, share, 0.06),
        (_DOSE, adults, grams, 0.15),
        ("Alcohol supply", places, litres, 0.08),
        ("Unrecorded alcohol", places, between((0.35, 0.06), places["development"]), 0.3),
        ("Alcohol drunk abroad", places, 0.02 * litres, 0.2),
        ("Alcohol drunk by visitors", places, 0.03 * litres, 0.2),
    )
    return pd.concat(
        rows[CELL_KEYS].assign(risk=name, **with_margin(val, margin))
        for name, rows, val, margin in indicators
    )


def _causes() -> list[str]:
    parents = {row["cause"]: row["parent"] for row in read_seed("causes")}
    wholes = {row["cause"] for row in read_seed("pafs_of_one") if row["risk"] in RISKS}
    paired = {
        row["cause"]
        for row in read_seed("risk_outcome_pairs")
        if row["risk"] in RISKS and row["status"] != "removed"
    }
    return sorted({parents[cause] if parents[cause] in _PARENTS else cause for cause in paired - wholes})


def _curve(cause: str) -> pd.DataFrame:
    rise, dip = _SHAPES.get(cause, (random_for(f"{_DOSE}|{cause}").uniform(0.4, 1.2), 0.0))
    ln_rr = rise * _LEVELS / 100 - dip * _LEVELS / 10 * np.exp(1 - _LEVELS / 10)
    margin = 0.15 * rise * np.sqrt(_LEVELS / 100)
    risks = with_bounds(np.exp(ln_rr), np.exp(ln_rr - margin), np.exp(ln_rr + margin))
    return pd.DataFrame({"risk": _DOSE, "cause": cause, "age": "15+", "level": _LEVELS, **risks})


def _victims() -> pd.DataFrame:
    """Six in ten of the dead are of the driver's own sex and age."""
    people = {
        (sex, age): share * of_sex
        for sex, of_sex in (("Male", 0.7), ("Female", 0.3))
        for age, share in _VICTIMS.items()
    }
    rows = [
        (*driver, *victim, round(0.4 * share + 0.6 * (victim == driver), 5))
        for driver in people
        if driver[1] != "0-14"
        for victim, share in people.items()
    ]
    table = pd.DataFrame(rows, columns=["driver_sex", "driver_age", "sex", "age", "val"])
    return table.assign(cause="Motor vehicle road injuries", deaths_per_crash=1.1)
