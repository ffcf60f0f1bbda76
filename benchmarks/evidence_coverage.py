"""How often 95% intervals hold the truth, and planted outliers are trimmed, on simulated literatures.

Usage: python -m benchmarks.evidence_coverage [LITERATURES]
"""

import sys
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.evidence_simulation import CURVES, Curve, simulated_literature
from burdenhouse.methods.arrays import Array
from burdenhouse.methods.evidence import (
    EvidenceFit,
    FitSettings,
    Studies,
    fit_categorical,
    fit_dichotomous,
    fit_ier,
    fit_log_linear,
    fit_spline,
)

OUTLIERS = 3
Shares = dict[str, float]


def curve_trial(
    fit: Callable[[Studies, FitSettings], EvidenceFit], curve: Curve, settings: FitSettings, seed: int
) -> Shares:
    """The share of the scored range at which each interval holds the true curve."""
    literature = simulated_literature(curve, seed, outliers=OUTLIERS)
    result = fit(literature.studies, settings)
    assert result.curve.levels is not None and result.score_range is not None
    start, end = result.score_range
    doses = np.linspace(start, end, 50)
    at_doses = partial(np.interp, doses, result.curve.levels)
    return _shares(result, at_doses, curve(doses), literature.planted)


def category_trial(true_ln_rr: tuple[float, ...], seed: int, studies: int = 40) -> Shares:
    """Simulated studies that each compare two categories; with only two, a dichotomous risk."""
    generator = np.random.default_rng(seed)
    truth = np.array(true_ln_rr)
    pairs = np.sort([generator.choice(truth.size, 2, replace=False) for _ in range(studies)])
    se = generator.uniform(0.05, 0.2, studies)
    planted = np.arange(studies) < OUTLIERS
    ln_rr = np.diff(truth[pairs])[:, 0] + generator.normal(0, 0.1, studies) + generator.normal(0, se)
    ln_rr += (
        planted * np.hypot(se, 0.1) * generator.uniform(6, 10, studies) * generator.choice([-1, 1], studies)
    )
    table = Studies(np.arange(studies), ln_rr, se)
    if truth.size == 2:
        return _shares(fit_dichotomous(table), np.asarray, truth[1:], planted)
    table = replace(table, ref_risk_cat=pairs[:, 0], alt_risk_cat=pairs[:, 1])
    result = fit_categorical(table, FitSettings(reference_category="0"))
    return _shares(result, lambda values: values[1:], truth[1:], planted)


def _shares(result: EvidenceFit, read: Callable[[Array], Array], truth: Array, planted: np.ndarray) -> Shares:
    error = np.abs(read(result.curve.ln_rr) - truth)
    shares = {
        width: float(np.mean(error <= 1.96 * read(np.linalg.norm(loadings, axis=1))))
        for width in ("inner", "outer", "total")
        for loadings in [getattr(result.curve, f"{width}_loadings")]
    }
    return shares | {"outliers_trimmed": float(result.rows.trimmed[planted].mean())}


TRIALS: dict[str, Callable[[int], Shares]] = {
    **{
        f"spline, {name}": partial(curve_trial, fit_spline, curve, FitSettings(monotone=monotone))
        for name, (curve, monotone) in CURVES.items()
    },
    "IER": partial(curve_trial, fit_ier, CURVES["levelling off"][0], FitSettings(ier_threshold=0)),
    "log-linear": partial(curve_trial, fit_log_linear, CURVES["log-linear"][0], FitSettings()),
    "dichotomous": partial(category_trial, (0, 0.4)),
    "categorical": partial(category_trial, (0, 0.3, 0.5, 0.9)),
}


def coverage(name: str, seeds: Iterable[int]) -> Shares:
    trials = [TRIALS[name](seed) for seed in seeds]
    return {key: float(np.mean([trial[key] for trial in trials])) for key in trials[0]}


if __name__ == "__main__":
    for trial in TRIALS:
        measured = coverage(trial, range(int(sys.argv[1]) if len(sys.argv) > 1 else 200))
        print(f"{trial:24}", *(f"{key} {share:.1%}" for key, share in measured.items()), sep="  ", flush=True)
