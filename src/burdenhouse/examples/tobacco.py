"""Simulated inputs for smoking, secondhand smoke and chewing tobacco. No figure here is an estimate."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from burdenhouse.examples.demography import lineage
from burdenhouse.examples.grid import (
    CELL_KEYS,
    Country,
    Floats,
    between,
    country_noise,
    make_cells,
    random_for,
    with_bounds,
)
from burdenhouse.project import read_seed

RISKS = ("Smoking", "Secondhand smoke", "Chewing tobacco")

_AMOUNT, _PACK_YEARS = "Cigarettes per smoker per day", "Pack-years of current smokers"
_YEARS_QUIT = "Years since quitting smoking"
_LUNG, _COPD = "Tracheal, bronchus, and lung cancer", "Chronic obstructive pulmonary disease"
#: At the highest dose. Any other cause's is drawn.
_SMOKERS_RISKS = {_LUNG: 30.0, _COPD: 12.0, "Larynx cancer": 14.0, "Parkinson's disease": 0.5}
#: Their relative risks are built in.
_BINARY_SECONDHAND = ("Otitis media", "Breast cancer")
_DOSES = np.array([0, 5, 10, 20, 30, 50, 75, 100.0])
_YEARS_QUIT_LEVELS = np.array([0, 2, 5, 10, 20, 40.0])
#: Each source's ratio to the truth, and the years by which its start and end precede the study's.
_SOURCES = {"simulated trade balance": (1.1, 30, 8), "simulated retail sales": (0.92, 15, 0)}


def tables(countries: Sequence[Country], years: Sequence[int]) -> dict[str, pd.DataFrame]:
    past = [min(years) - back for back in (30, 20, 10)]
    history = [rows for year in (*past, *years) for rows in _history(make_cells(countries, year))]
    present = [rows for year in years for rows in _present(make_cells(countries, year))]
    return {
        "exposure": pd.concat([*history, *present], ignore_index=True),
        "relative_risks": pd.concat([*_smoking_curves(), *_other_risks()], ignore_index=True),
        "tobacco_supply": pd.concat(_supply(countries, years), ignore_index=True),
    }


def _current(cells: pd.DataFrame) -> Floats:
    level = np.where(cells["is_male"], 0.33, between((0.06, 0.2), cells["development"]))
    by_age = np.interp(cells["mid_age"], (7, 12, 22, 45, 97), (0, 0.08, 0.9, 1, 0.25))
    return (
        level * by_age * np.exp(0.15 * country_noise(cells, "smoking") - 0.01 * cells["elapsed"].to_numpy())
    )


def _amount(cells: pd.DataFrame) -> Floats:
    level = between((8, 14), cells["development"]) * np.where(cells["is_male"], 1, 0.8)
    return level * np.interp(cells["mid_age"], (12, 25, 50, 97), (0.4, 0.85, 1.1, 0.75))


def _rows(
    cells: pd.DataFrame,
    risk: str,
    youngest: int,
    val: Floats,
    cv: float | None = None,
    category: str | None = None,
) -> pd.DataFrame:
    columns = with_bounds(val, 0.92 * val, 1.08 * val) | ({"sd": np.round(cv * val, 2)} if cv else {})
    rows = cells[CELL_KEYS].assign(risk=risk, category=category, **columns)
    return rows[cells["age_start"] >= youngest]


def _history(cells: pd.DataFrame) -> Iterator[pd.DataFrame]:
    yield _rows(cells, "Smoking", 10, _current(cells), category="current")
    yield _rows(cells, _AMOUNT, 10, _amount(cells), cv=0.6)


def _present(cells: pd.DataFrame) -> Iterator[pd.DataFrame]:
    age, development = cells["mid_age"].to_numpy(), cells["development"].to_numpy()
    former = (
        between((0.1, 0.3), development)
        * np.where(cells["is_male"], 1, 0.5)
        * np.interp(age, (12, 70), (0, 1))
    )
    yield _rows(cells, "Smoking", 10, former, category="former")
    yield _rows(cells, "Age at smoking initiation", 25, between((20.5, 17), development), cv=0.25)
    yield _rows(cells, "Age at smoking cessation", 25, 10 + 0.55 * age, cv=0.22)
    yield _rows(cells, "Daily smoking", 10, 0.82 * _current(cells))
    at_home = np.where(cells["is_male"] & (age > 15), 0.2, 0.35) * np.exp(
        0.15 * country_noise(cells, "smoking")
    )
    yield _rows(cells, "Living with a daily smoker", 0, at_home)
    at_work = between((0.2, 0.07), development) * np.interp(age, (15, 25, 55, 75), (0.3, 1, 1, 0.05))
    yield _rows(cells, "Exposure to tobacco smoke at work", 15, at_work)
    smokeless = between((0.1, 0.02), development) * np.exp(0.4 * country_noise(cells, "smokeless"))
    yield _rows(cells, "All smokeless tobacco use", 15, smokeless)
    yield _rows(cells, "Chewed smokeless tobacco use", 15, 0.65 * smokeless)
    yield _rows(cells, "Non-chewed smokeless tobacco use", 15, 0.3 * smokeless)


def _supply(countries: Sequence[Country], years: Sequence[int]) -> Iterator[pd.DataFrame]:
    """A fifth more than smokers report."""
    for source, (ratio, starts, ends) in _SOURCES.items():
        for year in range(min(years) - starts, max(years) - ends + 1):
            cells = make_cells(countries, year)
            cells = cells[(cells["age_start"] == 30)]
            daily = pd.Series(_current(cells) * _amount(cells)).groupby(
                cells["location"].to_numpy(), sort=False
            )
            noise = np.exp(0.04 * country_noise(cells[cells["is_male"]], f"{source}|{year}"))
            per_adult = (365 * 1.2 * 0.85 * ratio * daily.mean() * noise).round()
            yield pd.DataFrame(
                {"location": per_adult.index, "year": year, "source": source, "val": per_adult.values}
            )


def _causes_of(risk: str) -> list[str]:
    return [row["cause"] for row in read_seed("risk_outcome_pairs") if row["risk"] == risk]


def _curve(risk: str, cause: str, age: str | None, levels: Floats, val: Floats) -> pd.DataFrame:
    low, high = np.sort([val**0.85, val**1.15], axis=0)
    return pd.DataFrame(
        {"risk": risk, "cause": cause, "age": age, "level": levels, **with_bounds(val, low, high)}
    )


def _saturating(highest: float, scale: float) -> Floats:
    return 1 + (highest - 1) * np.expm1(-_DOSES / scale) / np.expm1(-_DOSES[-1] / scale)


def _smoking_curves() -> Iterator[pd.DataFrame]:
    for cause in _causes_of("Smoking"):
        # Injuries come from fractures, whose risk is binary.
        if "Injuries" in lineage(cause):
            continue
        is_cumulative = cause == _COPD or ("Neoplasms" in lineage(cause) and cause != "Prostate cancer")
        highest = _SMOKERS_RISKS.get(cause, random_for(f"smoking|{cause}").uniform(1.5, 4))
        dose, scale = (_PACK_YEARS, 50) if is_cumulative else (_AMOUNT, 20)
        yield _curve(dose, cause, "30+", _DOSES, _saturating(highest, scale))
        fading = np.exp(-_YEARS_QUIT_LEVELS / (14 if is_cumulative else 6))
        yield _curve(_YEARS_QUIT, cause, "30+", _YEARS_QUIT_LEVELS, 1 + 0.6 * (highest - 1) * fading)


def _other_risks() -> Iterator[pd.DataFrame]:
    for cause in _causes_of("Secondhand smoke"):
        if cause not in _BINARY_SECONDHAND:
            age = None if cause == "Lower respiratory infections" else "25+"
            highest = random_for(f"secondhand smoke|{cause}").uniform(1.25, 1.5)
            yield _curve("Secondhand smoke", cause, age, _DOSES, _saturating(highest, 15))
    for cause in _causes_of("Chewing tobacco"):
        val = random_for(f"chewing tobacco|{cause}").uniform(2, 5, 1)
        pair = {"risk": "Chewing tobacco", "cause": cause, "age": "30+", "category": "current"}
        yield pd.DataFrame(pair | with_bounds(val, val**0.7, val**1.3))
