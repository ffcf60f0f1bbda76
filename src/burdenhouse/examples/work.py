"""Simulated inputs for the occupational risks."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from burdenhouse.examples.cohorts import PAST_YEARS, cells_through, exposure_rows, with_excess_bounds
from burdenhouse.examples.grid import CELL_KEYS, Country, between, random_for, rounded, with_bounds
from burdenhouse.project import read_seed

_WIRING = [row for row in read_seed("wiring") if row["part"] == "work"]
RISKS = tuple(dict.fromkeys(row["risk"] for row in _WIRING))

# The share of workers in the least and the most developed country, and how hazardous the work is.
_INDUSTRIES = {
    "agriculture": ((0.55, 0.03), 0.3),
    "mining": ((0.01, 0.01), 1.0),
    "manufacturing": ((0.08, 0.15), 0.6),
    "construction": ((0.04, 0.08), 0.8),
    "transport": ((0.04, 0.06), 0.4),
    "services": ((0.28, 0.67), 0.05),
}
_OCCUPATIONS = {
    "office work": ((0.1, 0.5), 0.0),
    "service and sales": ((0.15, 0.2), 0.4),
    "farming": ((0.5, 0.03), 1.0),
    "production": ((0.25, 0.27), 0.7),
}


def tables(countries: Sequence[Country], years: Sequence[int]) -> dict[str, pd.DataFrame]:
    cells = cells_through(countries, [*PAST_YEARS, *years])
    adults = cells[cells["age_start"] >= 15]
    ever = cells.drop_duplicates(["location", "year"]).assign(sex=None, age=None)
    now = ever[ever["year"].isin(years)]
    employed = np.interp(adults["mid_age"], [15, 27, 52, 67, 80], [0.2, 0.76, 0.76, 0.2, 0])
    death_rate = between((1e-4, 3e-5), now["development"])
    exposure = [
        exposure_rows(adults, "Employment", employed * np.where(adults["is_male"], 1, 0.7)),
        *(_shares(ever, "Employment by industry", name, ends) for name, (ends, _) in _INDUSTRIES.items()),
        *(_shares(now, "Employment by occupation", name, ends) for name, (ends, _) in _OCCUPATIONS.items()),
        *(
            exposure_rows(now, "Fatal work injury rate", hazard * death_rate, name)
            for name, (_, hazard) in _INDUSTRIES.items()
        ),
        exposure_rows(now, "Mesothelioma death rate if unexposed", 0.1),
        exposure_rows(now, "Mesothelioma death rate if heavily exposed", 150),
    ]
    turnover = {"shortest_latency": 10, "longest_latency": 50, "val": 3, "lower": 2.5, "upper": 3.5}
    return {
        "exposure": pd.concat(exposure, ignore_index=True),
        "relative_risks": _relative_risks(),
        "workplace_exposure": _workplace_exposure(),
        "turnover_factors": pd.DataFrame({"risk": _wired("slot", "turnover"), **turnover}),
    }


def _wired(column: str, value: str) -> list[str]:
    return list(dict.fromkeys(row["risk"] for row in _WIRING if row[column] == value))


def _shares(cells: pd.DataFrame, indicator: str, category: str, ends: tuple[float, float]) -> pd.DataFrame:
    development = np.clip(cells["development"] + 0.004 * cells["elapsed"], 0, 1)
    rows = cells[CELL_KEYS]
    return rows.assign(risk=indicator, category=category, val=rounded(between(ends, development)))


def _workplace_exposure() -> pd.DataFrame:
    carcinogens = _wired("slot", "turnover")
    rows = pd.DataFrame(
        {"risk": risk, "industry": industry, "category": category, "val": most * hazard * part}
        for risk in _wired("mechanism", "industries")
        for most in [random_for(risk).uniform(0.005, 0.04) if risk in carcinogens else 0.4]
        for industry, (_, hazard) in _INDUSTRIES.items()
        for category, part in (("high", 0.3), ("low", 0.7))
    )
    return rows.assign(**with_bounds(rows["val"], 0.7 * rows["val"], 1.3 * rows["val"]))


def _relative_risks() -> pd.DataFrame:
    """For each pair that is neither wholly attributed nor a ratio."""
    parts = {
        "industries": {"high": 1.0, "low": 0.3},
        "occupations": {name: hazard for name, (_, hazard) in _OCCUPATIONS.items()},
        "impact_ratio": {"exposed": 1.0},
    }
    parts_of = {risk: each for mechanism, each in parts.items() for risk in _wired("mechanism", mechanism)}
    otherwise_known = {(row["risk"], row["cause"]) for row in [*read_seed("pafs_of_one"), *_WIRING]}
    rows = [
        {"risk": risk, "cause": cause, "age": "15+", "category": category, "val": 1 + part * excess}
        for risk, cause in ((row["risk"], row["cause"]) for row in read_seed("risk_outcome_pairs"))
        if risk in parts_of and (risk, cause) not in otherwise_known
        for excess in [random_for(f"{risk}|{cause}").uniform(0.3, 1.2)]
        for category, part in parts_of[risk].items()
    ]
    return with_excess_bounds(pd.DataFrame(rows))
