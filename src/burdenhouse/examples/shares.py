"""Simulated inputs for the risks that are built from shares. Their relative risks are built in."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import expit, logit, ndtr

from burdenhouse.examples.grid import (
    Country,
    Ends,
    Floats,
    between,
    country_noise,
    make_cells,
    rounded,
    with_bounds,
)

RISKS = (
    "Unsafe water source",
    "Unsafe sanitation",
    "No access to handwashing facility",
    "Non-exclusive breastfeeding",
    "Discontinued breastfeeding",
    "Child underweight",
    "Child wasting",
    "Child stunting",
    "Vitamin A deficiency",
    "Zinc deficiency",
    "Unsafe sex",
    "Drug use",
    "Intimate partner violence",
)
#: Each share's risk or indicator, its other columns, and its ends.
_SHARES: list[tuple[str, dict[str, str], Ends]] = [
    ("Piped water", {}, (0.2, 0.98)),
    ("Improved water among non-piped", {}, (0.5, 0.9)),
    ("Contamination of piped water", {}, (0.5, 0.02)),
    ("No household water treatment", {}, (0.75, 0.55)),
    ("Boiling or filtering among treated", {}, (0.5, 0.9)),
    ("Sewer or septic connection", {}, (0.06, 0.98)),
    ("Improved sanitation among unconnected", {}, (0.3, 0.9)),
    ("No access to handwashing facility", {"category": "no facility"}, (0.75, 0.02)),
    ("Any breastfeeding", {"age": "<1"}, (0.97, 0.75)),
    ("Any breastfeeding", {"age": "6-11 months"}, (0.94, 0.45)),
    ("Any breastfeeding", {"age": "12-23 months"}, (0.7, 0.15)),
    ("Exclusive among breastfed", {}, (0.45, 0.4)),
    ("Predominant among breastfed", {}, (0.3, 0.15)),
    ("Partial among breastfed", {}, (0.25, 0.45)),
    ("Vitamin A deficiency", {"category": "deficient", "age": "0-4"}, (0.35, 0.02)),
    ("HIV from sexual transmission", {}, (0.92, 0.8)),
    ("HIV from injecting drug use", {}, (0.03, 0.14)),
    ("HIV from other routes", {}, (0.05, 0.05)),
    ("Female homicides by a partner", {"sex": "Female"}, (0.3, 0.45)),
]
#: The ends of the mean, and of the SD.
_Z_SCORES = {
    "Height-for-age z-score": ((-1.6, 0.1), (1.4, 1.05)),
    "Weight-for-height z-score": ((-0.5, 0.4), (1.2, 1.0)),
    "Weight-for-age z-score": ((-1.2, 0.3), (1.2, 1.0)),
}


def tables(countries: Sequence[Country], years: Sequence[int]) -> dict[str, pd.DataFrame]:
    places = places_of(countries, years)
    rows = [
        rows_for(places, name, **columns, **share_columns(simulated_share(places, name, ends)))
        for name, columns, ends in _SHARES
    ]
    for name, (means, sds) in _Z_SCORES.items():
        mean = between(means, places["development"]) + 0.1 * country_noise(places, name)
        rows.append(rows_for(places, name, age="0-4", **with_bounds(mean, mean - 0.05, mean + 0.05)))
        for level in (-1, -2, -3):
            below = ndtr((level - mean) / between(sds, places["development"]))
            rows.append(rows_for(places, f"{name} below {level}", age="0-4", **share_columns(below)))
    zinc = between((4.0, 8.0), places["development"]) * np.exp(0.08 * country_noise(places, "Zinc intake"))
    bounds = with_bounds(zinc, 0.9 * zinc, 1.1 * zinc)
    rows.append(rows_for(places, "Zinc intake", age="1-4", sd=rounded(0.4 * zinc), **bounds))
    # Congenital syphilis is not attributed, so this pair's PAF of 1 is given by age.
    syphilis = pd.DataFrame([{"risk": "Unsafe sex", "cause": "Syphilis", "age": "10+", "val": 1.0}])
    return {"exposure": pd.concat(rows, ignore_index=True), "pafs": syphilis}


def places_of(countries: Sequence[Country], years: Sequence[int]) -> pd.DataFrame:
    """One row per country and year, with development that rises over time."""
    places = pd.concat(make_cells(countries, year).drop_duplicates("location") for year in years)
    development = (places["development"] + 0.004 * places["elapsed"]).clip(0, 1)
    return places.assign(development=development).reset_index(drop=True)


def rows_for(places: pd.DataFrame, risk: str, **columns: object) -> pd.DataFrame:
    return pd.DataFrame({"risk": risk, "location": places["location"], "year": places["year"], **columns})


def simulated_share(places: pd.DataFrame, label: str, ends: Ends) -> Floats:
    return expit(between(logit(ends), places["development"]) + 0.1 * country_noise(places, label))


def share_columns(share: Floats) -> dict[str, Floats]:
    return with_bounds(share, expit(logit(share) - 0.15), expit(logit(share) + 0.15))
