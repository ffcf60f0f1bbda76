"""Simulated inputs for partner violence, childhood sexual abuse, bullying and drug use."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from burdenhouse.examples.grid import CELL_KEYS, Country, between, country_noise, make_cells, with_bounds

RISKS = ("Intimate partner violence", "Childhood sexual abuse", "Bullying victimization", "Drug use")
# Far enough back for the oldest cohort's birth.
PAST_YEARS = (1880, 1990)
# Each disorder's highest prevalence, and its relative risk of suicide.
_DISORDERS = {
    "opioid use disorder": (0.008, 6.0),
    "amphetamine use disorder": (0.004, 4.0),
    "cocaine use disorder": (0.003, 4.0),
}


def cells_through(countries: Sequence[Country], years: Sequence[int]) -> pd.DataFrame:
    return pd.concat([make_cells(countries, year) for year in sorted(set(years))], ignore_index=True)


def exposure_rows(
    cells: pd.DataFrame, risk: str, val: ArrayLike, category: str | None = None
) -> pd.DataFrame:
    """About `val`, by a factor that is each country's own, with bounds 15% either side."""
    val = np.asarray(val) * (1 + 0.05 * country_noise(cells, f"{risk}|{category}"))
    rows = cells[CELL_KEYS].assign(risk=risk, category=category)
    return rows.assign(**with_bounds(val, 0.85 * val, 1.15 * val))


def with_excess_bounds(rows: pd.DataFrame) -> pd.DataFrame:
    """Relative risks, with bounds 30% either side of their excess."""
    return rows.assign(**with_bounds(rows["val"], *(1 + each * (rows["val"] - 1) for each in (0.7, 1.3))))


def tables(countries: Sequence[Country], years: Sequence[int]) -> dict[str, pd.DataFrame]:
    ever = cells_through(countries, [*PAST_YEARS, *years])
    now = ever[ever["year"].isin(years)]
    abuse = np.where(now["is_male"], 0.06, 0.12) * np.minimum(now["mid_age"] / 18, 1)
    exposure = [
        *_partner_violence(ever),
        *_bullying(ever),
        *_drug_use(ever, now),
        exposure_rows(now, "Childhood sexual abuse", abuse, "exposed"),
    ]
    persistence = np.array([0.5, 0.4, 0.3, 0.2])
    return {
        "exposure": pd.concat(exposure, ignore_index=True),
        "relative_risks": _relative_risks(),
        "persistence": pd.DataFrame(
            {"risk": "Bullying victimization", "years_later": [1, 2, 5, 14]}
            | with_bounds(persistence, 0.8 * persistence, 1.2 * persistence)
        ),
    }


def _peak(cells: pd.DataFrame, age: float, width: float) -> pd.Series:
    return np.exp(-(((cells["mid_age"] - age) / width) ** 2))


def _partner_violence(cells: pd.DataFrame) -> list[pd.DataFrame]:
    women = cells[~cells["is_male"] & (cells["age_start"] >= 15) & (cells["year"] > PAST_YEARS[0])]
    exposed = between((0.4, 0.2), women["development"]) * np.minimum(women["mid_age"] / 30, 1)
    incidence = between((0.004, 0.0001), women["development"]) * (0.05 + _peak(women, 25, 15))
    return [
        exposure_rows(
            women, "Intimate partner violence", exposed * (1 - 0.004 * women["elapsed"]), "exposed"
        ),
        exposure_rows(women, "HIV incidence", incidence * (1 - 0.02 * women["elapsed"])),
    ]


def _bullying(cells: pd.DataFrame) -> list[pd.DataFrame]:
    pupils = cells[cells["age_start"].between(5, 15)]
    attendance = between((0.55, 0.75), pupils["development"]) * (1 + 0.001 * pupils["elapsed"])
    return [
        exposure_rows(pupils, "Bullying among pupils", 0.03 + 0.05 * _peak(pupils, 11, 6)),
        exposure_rows(pupils, "School attendance", attendance * np.where(pupils["age_start"] == 15, 0.8, 1)),
    ]


def _drug_use(ever: pd.DataFrame, now: pd.DataFrame) -> list[pd.DataFrame]:
    of_age, adults = ever[ever["age_start"].between(15, 60)], now[now["age_start"] >= 15]
    injecting = between((0.0005, 0.002), of_age["development"]) * _peak(of_age, 30, 15)
    places = ever.drop_duplicates("location").assign(year=None, sex=None, age=None)
    return [
        exposure_rows(of_age, "Injecting drug use", injecting * np.where(of_age["is_male"], 1, 0.4)),
        exposure_rows(places, "Hepatitis B incidence among injectors", 0.08),
        exposure_rows(
            ever,
            "Hepatitis B incidence",
            between((0.01, 0.001), ever["development"]) * (0.4 + _peak(ever, 0, 8)),
        ),
        exposure_rows(ever, "Hepatitis C incidence", between((0.0012, 0.0005), ever["development"])),
        *(
            exposure_rows(adults, "Drug use", highest * (0.05 + _peak(adults, 28, 15)), category)
            for category, (highest, _) in _DISORDERS.items()
        ),
    ]


def _relative_risks() -> pd.DataFrame:
    waning = [
        {"risk": "Years since first bullied", "cause": cause, "level": level, "val": 1 + excess * left}
        for cause, excess in (("Major depressive disorder", 0.9), ("Anxiety disorders", 0.8))
        for level, left in ((0, 1), (5, 0.6), (20, 0.25), (60, 0))
    ]
    suicide = [
        {"risk": "Drug use", "cause": "Self-harm", "age": "15+", "category": category, "val": risk}
        for category, (_, risk) in _DISORDERS.items()
    ]
    return with_excess_bounds(pd.DataFrame([*waning, *suicide]))
