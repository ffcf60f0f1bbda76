"""The errors of age-sex splits and of fits to prevalences, on simulated data.

Usage: python -m benchmarks.surveys_accuracy
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from benchmarks.surveys_simulation import BANDS, population, simulate
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.families import FAMILIES
from burdenhouse.methods.surveys import Threshold, moments_from_tails, sd_from_tails, split

DESIGNS = {
    "8 detailed surveys": {},
    "8 detailed surveys, patterns differ": {"slope_sd": 0.3},
    "2 detailed surveys, patterns differ": {"detailed": 2, "slope_sd": 0.3},
    "1 detailed survey, patterns differ": {"detailed": 1, "slope_sd": 0.3},
    "no detailed survey": {"detailed": 0},
}


def splitting_figures(design: dict[str, Any]) -> tuple[float, float]:
    """Coverage of 95% intervals, and the RMS error over that of copying a row's value to its pieces."""
    results = []
    for seed in range(40):
        rows, truth = simulate("logit", seed, **design)
        pieces = split(rows, BANDS, 2, population, "logit")
        actual = truth(pieces.row, pieces.sex, pieces.age_start, pieces.age_end)
        columns = np.array([pieces.value - actual, rows.value[pieces.row] - actual, pieces.variance])
        results.append(columns[:, pieces.share < 1])
    miss, copied_miss, variance = np.hstack(results)
    return np.mean(miss**2 < 1.96**2 * variance), np.linalg.norm(miss) / np.linalg.norm(copied_miss)


def tail_figures(
    weights: dict[str, float], least_cv: float, most_cv: float, cells: int = 20_000
) -> Iterator[float]:
    """The largest error in a prevalence, and the share of SDs more than 1% out, for each of the two fits."""
    rng, ensemble = np.random.default_rng(0), Ensemble(weights)
    cv = np.exp(rng.uniform(np.log(least_cv), np.log(most_cv), cells))
    sigma, z = np.sqrt(np.log1p(cv**2)), rng.uniform(-2.5, 1.5, cells)
    levels = np.exp(sigma * np.array([z, z + rng.uniform(0.5, 1, cells)]) - sigma**2 / 2)
    below, thresholds = ensemble.cdf(levels, 1, cv), [Threshold("below", level) for level in levels]
    for fit in (sd_from_tails(1, thresholds, below, weights), moments_from_tails(thresholds, below, weights)):
        yield np.abs(ensemble.cdf(levels, fit.mean, fit.sd) - below).max()
        yield np.mean(np.abs(fit.sd / cv - 1) > 0.01)


if __name__ == "__main__":
    for name, design in DESIGNS.items():
        print(name, np.round(splitting_figures(design), 3))
    for name, families in {"lognormal": ["lognormal"], "all twelve": FAMILIES, "beta": ["beta"]}.items():
        for cvs in ((0.02, 1), (1, 4.9)):
            print(name, cvs, *(f"{each:.2g}" for each in tail_figures(dict.fromkeys(families, 1), *cvs)))
