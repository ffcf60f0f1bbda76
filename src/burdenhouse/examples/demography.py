"""Simulated population and burden: an all-cause envelope, shared out among causes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np
import pandas as pd

from burdenhouse.examples.grid import AGE_STARTS, CELL_KEYS, Floats, between, country_noise, with_bounds
from burdenhouse.project import read_seed

_SHARE_AGES = (2.5, 12.5, 32.5, 62.5, 92.5)
# Invented percentages of all-cause burden at those ages: deaths in the least developed country, deaths in
# the most developed, and YLDs. A cause not listed takes an equal part of its parent's.
_SHARES: dict[str, tuple[tuple[float, ...], ...]] = {
    "Communicable, maternal, neonatal, and nutritional diseases": (
        (85, 55, 40, 20, 22),
        (45, 5, 4, 3, 6),
        (45, 20, 10, 6, 4),
    ),
    "Non-communicable diseases": ((10, 20, 35, 73, 73), (45, 55, 55, 91, 90), (50, 75, 80, 85, 86)),
    "Injuries": ((5, 25, 25, 7, 5), (10, 40, 41, 6, 4), (5, 5, 10, 9, 10)),
    "Neonatal disorders": ((40, 0, 0, 0, 0), (40, 0, 0, 0, 0), (10, 5, 2, 1, 0.2)),
    "Neoplasms": ((0.5, 4, 7, 13, 5), (3, 25, 20, 45, 14), (0.2, 0.2, 0.5, 2, 2)),
    "Cardiovascular diseases": ((0.5, 3, 14, 33, 32), (2, 4, 10, 20, 40), (0.5, 1, 2, 7, 12)),
    "Ischemic heart disease": ((0, 1, 10, 24, 17), (0, 0.5, 4, 9, 12), (0, 0.05, 0.2, 1.2, 2)),
    "Ischemic stroke": ((0.02, 0.1, 0.4, 3, 6), (0.05, 0.2, 0.3, 1.3, 8), (0.1, 0.3, 0.5, 2, 5)),
    "Hypertensive heart disease": ((0, 0.05, 0.3, 1.5, 3), (0, 0.05, 0.2, 0.6, 3), (0, 0.01, 0.02, 0.3, 1)),
    "Chronic obstructive pulmonary disease": ((0, 0.2, 1, 14, 22), (0, 0.2, 0.4, 3, 4), (0, 0.3, 0.6, 4, 7)),
    "Tracheal, bronchus, and lung cancer": (
        (0, 0.05, 0.3, 1, 0.1),
        (0, 0.1, 1.3, 12, 1),
        (0, 0.01, 0.01, 0.2, 0.1),
    ),
    "Diabetes mellitus type 2": ((0, 0.1, 0.8, 4, 2.5), (0, 0.1, 0.4, 1.8, 2.2), (0, 0.3, 2, 8, 5)),
    "Lower respiratory infections": ((19, 8, 2.5, 3.5, 6), (2, 2, 1, 1.5, 5), (1, 0.2, 0.05, 0.05, 0.2)),
    "Diarrheal diseases": ((11, 13, 4, 5, 14), (0.8, 0.3, 0.1, 0.1, 0.5), (9, 4, 0.8, 0.6, 0.7)),
    "Falls": ((0.5, 3, 1.5, 1.8, 4), (0.5, 1.5, 2, 1, 2.5), (0.5, 1, 2, 3, 7)),
}
_MALE_EXCESS = {"Tracheal, bronchus, and lung cancer": 1.8, "Ischemic heart disease": 1.3}
# The listed causes never fill the envelope, so All causes exceeds their sum even after rounding.
_MOST_OF_ENVELOPE = 0.95
_LEAST_PERCENT = 0.001


@cache
def _causes() -> dict[str, dict[str, str]]:
    return {row["cause"]: row for row in read_seed("causes")}


@cache
def _child_counts() -> Counter[str]:
    return Counter(row["parent"] for row in _causes().values())


def lineage(cause: str) -> list[str]:
    """The cause and those above it, nearest first."""
    parent = _causes()[cause]["parent"]
    return [cause, *lineage(parent)] if parent else [cause]


def _development_now(cells: pd.DataFrame) -> Floats:
    base = cells["development"].to_numpy()
    return base + between((0.012, 0.009), base) * cells["elapsed"].to_numpy()


def _death_rates(cells: pd.DataFrame) -> Floats:
    """Deaths per person-year: Gompertz-Makeham, with a separate rate under five."""
    development, age = _development_now(cells), cells["mid_age"].to_numpy()
    under_five = np.exp(between(np.log((0.022, 0.0005)), development))
    background = np.exp(between(np.log((0.0012, 0.0002)), development)) * np.where(age < 15, 0.4, 1)
    at_seventy = between(np.log((0.06, 0.015)), development)
    senescent = np.exp(at_seventy + between((0.07, 0.11), development) * (age - 72.5))
    by_sex = np.where(cells["is_male"], 1.25, 0.8) ** np.where(age < 5, 0.3, 1)
    return np.where(age < 5, under_five, background + senescent) * by_sex


def _people(cells: pd.DataFrame) -> Floats:
    """The stable population of each country's death rates and growth rate."""
    hazards = 5 * _death_rates(cells).reshape(-1, 2, len(AGE_STARTS))
    surviving = np.exp(hazards / 2 - hazards.cumsum(axis=2))
    growth = between((0.022, 0.001), _development_now(cells))
    weights = surviving * np.exp(-growth * cells["mid_age"].to_numpy()).reshape(hazards.shape)
    shares = (weights / weights.sum(axis=(1, 2), keepdims=True)).ravel()
    size = cells["people"] * np.exp(between((0.02, 0.003), cells["development"]) * cells["elapsed"])
    return np.ceil(shares * size.to_numpy())


def population(cells: pd.DataFrame) -> pd.DataFrame:
    return cells[CELL_KEYS].assign(val=_people(cells))


def _can_occur(cells: pd.DataFrame, cause: str, kind: str) -> np.ndarray:
    """The cells that overlap the cause's age and sex limits, for `yll` or `yld`."""
    limits = _causes()[cause]
    start, end = float(limits[f"{kind}_age_start"] or 0), float(limits[f"{kind}_age_end"] or 0)
    within = (cells["age_end"].to_numpy() > start) & (cells["age_start"].to_numpy() < end)
    return within & (cells["is_male"].to_numpy() == (limits["sex"] == "Male")) if limits["sex"] else within


def _share(cells: pd.DataFrame, cause: str, kind: str) -> Floats:
    """The cause's fraction of the envelope; above zero exactly where the cause can occur."""
    names = lineage(cause)
    steps = next(step for step, name in enumerate(names) if name in _SHARES)
    parts = np.prod([_child_counts()[name] for name in names[1 : steps + 1]])
    least, most, ylds = (np.interp(cells["mid_age"], _SHARE_AGES, row) for row in _SHARES[names[steps]])
    ends = np.log(np.maximum((least, most), _LEAST_PERCENT))
    percent = ylds if kind == "yld" else np.exp(between(ends, _development_now(cells).clip(0, 1)))
    if kind == "yll" and "Cardiovascular diseases" in names:
        # These deaths have fallen faster than others, where treatment is to be had.
        percent *= np.exp(between((0.008, -0.025), cells["development"]) * cells["elapsed"].to_numpy())
    by_sex = _MALE_EXCESS.get(cause, 1.0) ** (cells["is_male"].to_numpy() - 0.5)
    varied = np.maximum(percent / parts, _LEAST_PERCENT) * by_sex * np.exp(0.12 * country_noise(cells, cause))
    return varied / 100 * _can_occur(cells, cause, kind)


def burden(cells: pd.DataFrame, causes: Sequence[str]) -> Iterator[pd.DataFrame]:
    """Deaths, YLLs and YLDs as numbers, for All causes and for `causes`, which must be disjoint."""
    people, age = _people(cells), cells["mid_age"].to_numpy()
    deaths = people * _death_rates(cells)
    years_left = 89 - age + 13 * np.exp((age - 95) / 18)
    ylds = people * np.interp(age, (0, 20, 60, 100), (0.03, 0.09, 0.18, 0.38))
    envelopes = {"yll": {"Deaths": deaths, "YLLs": deaths * years_left}, "yld": {"YLDs": ylds}}
    widths = {"yll": between((1.25, 1.06), cells["development"]), "yld": np.full(len(cells), 1.35)}
    for kind, measures in envelopes.items():
        shares = {cause: _share(cells, cause, kind) for cause in causes}
        squeeze = np.maximum(sum(shares.values()) / _MOST_OF_ENVELOPE, 1)
        for cause, share in {"All causes": squeeze, **shares}.items():
            occurs = share > 0
            keys, width = cells.loc[occurs, CELL_KEYS], widths[kind][occurs]
            for measure, envelope in measures.items():
                val = (envelope * share / squeeze)[occurs]
                bounds = with_bounds(val, val / width, val * width)
                yield keys.assign(cause=cause, measure=measure, metric="Number", **bounds)
