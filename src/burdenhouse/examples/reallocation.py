"""Simulated inputs for Low bone mineral density, and the fracture risks of Smoking."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from burdenhouse.examples.grid import (
    BASE_YEAR,
    CELL_KEYS,
    Country,
    Floats,
    between,
    country_noise,
    make_cells,
    rounded,
    with_bounds,
    with_margin,
)

RISKS = ("Low bone mineral density",)

_SD = 0.125
_FRACTURES = ("Hip fracture", "Non-hip fracture")
# Each fracture's share of the injury's deaths, at the oldest ages.
_SHARES = {
    "Transport injuries": (0.1, 0.2),
    "Falls": (0.5, 0.2),
    "Other exposure to mechanical forces": (0.12, 0.14),
    "Non-venomous animal contact": (0.08, 0.1),
    "Physical violence by other means": (0.05, 0.1),
}
_SHARE_BY_AGE = {"0-49": 0.2, "50-69": 0.6, "70+": 1.0}
_SHARE_BY_MEASURE = {"mortality": (1.0, 1.0), "morbidity": (0.6, 2.0)}


def tables(countries: Sequence[Country], years: Sequence[int]) -> dict[str, pd.DataFrame]:
    places = [country.iso3 for country in countries]
    unit = pd.DataFrame({"risk": "Reference SD of bone density", "location": places, "val": _SD})
    bands = _adults(countries[:1], BASE_YEAR)
    highest = rounded(_typical(bands) + 2.5 * _SD)
    smoking = with_bounds([1.7, 1.25], [1.45, 1.12], [2.0, 1.4])
    return {
        "exposure": pd.concat(
            [*(_density(_adults(countries, year)) for year in years), unit], ignore_index=True
        ),
        "tmrel": bands[["sex", "age"]].assign(risk=RISKS[0], lower=highest, upper=highest),
        "relative_risks": pd.DataFrame(
            {"risk": "Smoking", "cause": _FRACTURES, "age": "30+", "category": "current", **smoking}
        ),
        "fracture_shares": _shares(),
    }


def _adults(countries: Sequence[Country], year: int) -> pd.DataFrame:
    cells = make_cells(countries, year)
    return cells[cells["age_start"] >= 20]


def _typical(cells: pd.DataFrame) -> Floats:
    return np.where(cells["is_male"], 1.0, 0.93) - 0.0042 * (cells["mid_age"].to_numpy() - 20)


def _density(cells: pd.DataFrame) -> pd.DataFrame:
    mean = (
        _typical(cells) + between((-0.03, 0.01), cells["development"]) + 0.015 * country_noise(cells, "bone")
    )
    return cells[CELL_KEYS].assign(risk=RISKS[0], sd=_SD, **with_margin(mean, 0.02))


def _shares() -> pd.DataFrame:
    rows = [
        (cause, fracture, age, measure, share * by_age * by_measure)
        for cause, shares in _SHARES.items()
        for age, by_age in _SHARE_BY_AGE.items()
        for measure, factors in _SHARE_BY_MEASURE.items()
        for fracture, share, by_measure in zip(_FRACTURES, shares, factors, strict=True)
    ]
    table = pd.DataFrame(rows, columns=["cause", "fracture", "age", "measure", "val"])
    return table.assign(**with_margin(table["val"], 0.15))
