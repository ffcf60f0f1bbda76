"""Rolls a place's draws up over causes, measures, sexes and ages, and summarises them."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Self, TypeVar

import numpy as np
import pandas as pd

from benchmarks.baseline.pafs import Masked
from benchmarks.baseline.strata import MEASURES, SEXES, Floats, Strata
from burdenhouse.project import read_seed

Key = TypeVar("Key")

_VALUES = [f"{name}{end}" for name in ("number", "rate_per_100k", "paf") for end in ("", "_lower", "_upper")]
COLUMNS = ["location", "year", "sex", "age", "risk", "cause", "measure", *_VALUES]


@dataclass
class Counts:
    """What adds up over places. Causes are disjoint; `attributable` is by risk, then cause."""

    population: Floats
    burden: dict[str, Masked]
    attributable: dict[str, dict[str, Masked]]

    def add(self, other: Self) -> None:
        self.population = self.population + other.population
        _add_into(self.burden, other.burden)
        for risk, by_cause in other.attributable.items():
            _add_into(self.attributable.setdefault(risk, {}), by_cause)


def _add_into(totals: dict[Key, Masked], parts: dict[Key, Masked]) -> None:
    for key, part in parts.items():
        totals[key] = totals[key] + part if key in totals else part


def summarise(
    counts: Counts, strata: Strata, cause_lineage: dict[str, list[str]], *, has_bounds: bool
) -> pd.DataFrame:
    """The result's rows for one place and year, less those two columns."""
    population = _with_total(_with_total(counts.population, axis=0), axis=1)
    weights = _standard_weights(strata, population[:, :-1])
    burden = {
        cause: _with_totals(total.draws) for cause, total in _by_parent(counts.burden, cause_lineage).items()
    }
    standardised_age = len(strata.ages) + 1
    labels, blocks = defaultdict(list), []
    for risk, by_cause in counts.attributable.items():
        for cause, total in _by_parent(by_cause, cause_lineage).items():
            number = _with_totals(total.draws)
            exists = _with_totals(total.applies) > 0
            measure, sex, age = np.nonzero(exists)
            draws, whole = number[exists], burden[cause][exists]
            numbers = _mean_and_bounds(draws, has_bounds)
            pafs = _mean_and_bounds(_ratio(draws, whole), has_bounds)
            pafs[:, 0] = _ratio(numbers[:, 0], whole.mean(axis=1))
            blocks.append(np.hstack([numbers, 1e5 * _ratio(numbers, population[sex, age, None]), pafs]))

            standardised = np.einsum("msad,sa->msd", number[:, :, :-1], weights)
            any_age = exists[:, :, -1]
            rates = _mean_and_bounds(1e5 * standardised[any_age], has_bounds)
            blank = np.full_like(rates, np.nan)
            blocks.append(np.hstack([blank, rates, blank]))

            rate_measure, rate_sex = np.nonzero(any_age)
            labels["measure"] += [*measure, *rate_measure]
            labels["sex"] += [*sex, *rate_sex]
            labels["age"] += [*age, *[standardised_age] * len(rates)]
            labels["risk"] += [risk] * (len(numbers) + len(rates))
            labels["cause"] += [cause] * (len(numbers) + len(rates))

    if not blocks:
        return pd.DataFrame(columns=COLUMNS[2:])
    return pd.DataFrame(np.vstack(blocks), columns=_VALUES).assign(
        sex=pd.Index([*SEXES, "Both"]).take(labels["sex"]),
        age=pd.Index([*strata.ages, "All ages", "Age-standardized"]).take(labels["age"]),
        risk=labels["risk"],
        cause=labels["cause"],
        measure=pd.Index([*MEASURES, "DALYs"]).take(labels["measure"]),
    )


def _by_parent(by_cause: dict[str, Masked], cause_lineage: dict[str, list[str]]) -> dict[str, Masked]:
    totals: dict[str, Masked] = {}
    for cause, part in by_cause.items():
        _add_into(totals, dict.fromkeys(cause_lineage[cause], part))
    return totals


def _with_total(values: np.ndarray, axis: int) -> np.ndarray:
    return np.concatenate([values, values.sum(axis=axis, keepdims=True)], axis=axis)


def _with_totals(values: np.ndarray) -> np.ndarray:
    """Append DALYs, both sexes and all ages to their axes."""
    dalys = values[MEASURES.index("YLLs")] + values[MEASURES.index("YLDs")]
    return _with_total(_with_total(np.concatenate([values, dalys[None]]), axis=1), axis=2)


def _standard_weights(strata: Strata, population: Floats) -> Floats:
    """What one count in each (sex, age) adds to the age-standardised rate."""
    standard = pd.DataFrame(read_seed("standard_population")).astype(float)
    starts = [start for start, _ in strata.ranges]
    common_starts = np.intersect1d(starts, standard["age_start"])
    band = np.searchsorted(common_starts, starts, side="right") - 1
    standard_band = np.searchsorted(common_starts, standard["age_start"], side="right") - 1
    shares = np.bincount(standard_band, standard["val"]) / standard["val"].sum()
    pooled = np.array([np.bincount(band, of_sex) for of_sex in population])
    return _ratio(shares, pooled)[:, band]


def _ratio(numerator: Floats, denominator: Floats) -> Floats:
    shape = np.broadcast_shapes(numerator.shape, denominator.shape)
    return np.divide(numerator, denominator, out=np.zeros(shape), where=denominator != 0)


def _mean_and_bounds(draws: Floats, has_bounds: bool) -> Floats:
    summary = np.full((len(draws), 3), np.nan)
    summary[:, 0] = draws.mean(axis=1)
    if has_bounds:
        summary[:, 1:] = np.quantile(draws, [0.025, 0.975], axis=1).T
    return summary
