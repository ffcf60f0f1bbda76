"""Simulated inputs of sodium, lead and iron deficiency, and of a few computed mediation factors."""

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
    rounded,
    with_bounds,
    with_margin,
)

SODIUM, LEAD, IRON = RISKS = ("Diet high in sodium", "Lead exposure", "Iron deficiency")
_PRESSURE, _MASS = "High systolic blood pressure", "High body-mass index"
_FIRST_LEAD_YEAR = 1970
# Blood lead's age bands, and each one's level beside a young adult's.
_LEAD_BY_AGE = {"0-4": 1.2, "5-14": 1.0, "15-49": 1.0, "50+": 1.15}


def tables(countries: Sequence[Country], years: Sequence[int]) -> dict[str, pd.DataFrame]:
    """Blood pressure's own exposure and curves are not among them."""
    cells = pd.concat([make_cells(countries, year) for year in years], ignore_index=True)
    return {
        "exposure": pd.concat(
            [_sodium(cells), *_haemoglobin(cells), _blood_lead(countries, years), _disability(cells)],
            ignore_index=True,
        ),
        "relative_risks": _relative_risks(),
        "shifts": pd.DataFrame(
            [(SODIUM, _PRESSURE, "25-54", 1, 1.5, 1.0, 2.0), (SODIUM, _PRESSURE, "55+", 1, 2.5, 1.7, 3.3)],
            columns=["risk", "mediator", "age", "per", "val", "lower", "upper"],
        ),
        "mediation_effects": _mediation_effects(),
    }


def _rows(
    cells: pd.DataFrame, risk: str, mean: Floats, error: float, variation: float = np.nan
) -> pd.DataFrame:
    sd = np.nan if np.isnan(variation) else rounded(variation * mean)
    return cells[CELL_KEYS].assign(risk=risk, sd=sd, **with_margin(mean, error))


def _sodium(cells: pd.DataFrame) -> pd.DataFrame:
    adults = cells[cells["age_start"] >= 25]
    mean = between((3.4, 3.7), adults["development"]) * np.exp(0.12 * country_noise(adults, SODIUM))
    return _rows(adults, SODIUM, mean * np.where(adults["is_male"], 1.08, 0.92), 0.1, 0.3)


def _haemoglobin(cells: pd.DataFrame) -> list[pd.DataFrame]:
    women = cells[~cells["is_male"] & (cells["age_start"] >= 10)]
    mean = between((115, 133), women["development"]) + 2 * country_noise(women, IRON)
    return [
        _rows(women, "Haemoglobin", mean + 0.05 * women["elapsed"].to_numpy(), 0.015, 0.11),
        _rows(women, "Haemoglobin without iron deficiency", between((133, 139), women["development"]), 0.01),
    ]


def _blood_lead(countries: Sequence[Country], years: Sequence[int]) -> pd.DataFrame:
    """It falls once petrol is unleaded, which richer countries did first."""
    measured = sorted({*range(_FIRST_LEAD_YEAR, max(years), 5), *years})
    places = make_cells(countries, max(years)).drop_duplicates("location").drop(columns=["year", "age"])
    ages = pd.DataFrame({"age": _LEAD_BY_AGE.keys(), "ratio": _LEAD_BY_AGE.values()})
    cells = places.merge(pd.DataFrame({"year": measured}), how="cross").merge(ages, how="cross")
    since_ban = cells["year"].to_numpy() - between((2005, 1980), cells["development"])
    mean = between((5, 0.8), cells["development"]) + 11 / (1 + np.exp(since_ban / 5))
    mean *= cells["ratio"].to_numpy() * np.exp(0.15 * country_noise(cells, LEAD))
    return _rows(cells.assign(sex="Both"), "Blood lead", mean, 0.2, 0.6)


def _disability(cells: pd.DataFrame) -> pd.DataFrame:
    places = cells.drop_duplicates(["location", "year"]).assign(sex="Both", age="All ages")
    return _rows(
        places, "Intellectual disability prevalence", between((0.025, 0.01), places["development"]), 0.3
    )


def _relative_risks() -> pd.DataFrame:
    columns = ["risk", "cause", "age", "per", "val", "lower", "upper"]
    shifted = "Shifted systolic blood pressure"
    slopes = [
        (shifted, "Hypertensive heart disease", "25+", 10, 1.7, 1.4, 2.06),
        (shifted, "Chronic kidney disease due to hypertension", "25+", 10, 1.28, 1.18, 1.39),
        ("Haemoglobin", "Maternal disorders", None, -10, 1.25, 1.09, 1.43),
    ]
    levels = np.array([0.0, 2, 4, 6, 8, 12])
    ln_rr = 0.35 * -np.expm1(-levels / 5)
    stomach = {"risk": SODIUM, "cause": "Stomach cancer", "age": "25+", "level": levels}
    curve = pd.DataFrame(stomach | with_bounds(np.exp(ln_rr), np.exp(0.2 * ln_rr), np.exp(1.8 * ln_rr)))
    return pd.concat([pd.DataFrame(slopes, columns=columns), curve], ignore_index=True)


def _mediation_effects() -> pd.DataFrame:
    def effect(name: str, *interval: float) -> dict[str, float]:
        return dict(zip((name, f"{name}_lower", f"{name}_upper"), interval, strict=True))

    pair = {"risk": _MASS, "cause": "Ischemic heart disease", **effect("rr", 1.3, 1.25, 1.35)}
    return pd.DataFrame(
        [
            {**pair, "mediator": _PRESSURE, **effect("adjusted_rr", 1.21, 1.17, 1.25), "correlation": 0.8},
            {
                **pair,
                "mediator": "High fasting plasma glucose",
                **effect("adjusted_rr", 1.255, 1.21, 1.3),
                "correlation": 0.9,
            },
            {
                **pair,
                "mediator": "High LDL cholesterol",
                **effect("mediator_rr", 1.35, 1.25, 1.46),
                "per": 1,
                **effect("shift", 0.1, 0.05, 0.15),
            },
        ]
    )
