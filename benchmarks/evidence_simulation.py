"""Simulated literatures with a known dose-response curve, for the benchmark and the tests."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from burdenhouse.methods.arrays import Array, Flags
from burdenhouse.methods.evidence import Studies

Curve = Callable[[Array], Array]

# True ln RR from 0 to 100 units, with the shape that an analyst would ask for.
CURVES: dict[str, tuple[Curve, str | None]] = {
    "log-linear": (lambda dose: 0.007 * dose, "increasing"),
    "levelling off": (lambda dose: np.log1p(1 - np.exp(-dose / 30)), "increasing"),
    "protective": (lambda dose: np.log(0.65 + 0.35 * np.exp(-dose / 35)), "decreasing"),
    "J-shaped": (lambda dose: np.log(1 - 0.012 * dose + 0.0002 * dose**2), None),
}


@dataclass(frozen=True)
class Literature:
    studies: Studies
    planted: Flags


def simulated_literature(
    curve: Curve, seed: int, studies: int = 15, slope_sd: float = 0.15, outliers: int = 0
) -> Literature:
    """Cohorts that each set four exposure categories against their lowest.

    Each study scales the curve by its own N(1, slope_sd) factor. Standard errors run from 0.05
    to 0.2. A planted outlier is moved by six to ten of its standard errors, up or down.
    """
    generator = np.random.default_rng(seed)
    cuts = np.cumsum(generator.uniform(0.5, 1.5, (studies, 5)), axis=1)
    cuts *= generator.uniform(60, 100, (studies, 1)) / cuts[:, -1:]
    study = np.repeat(np.arange(studies), 4)
    reference = np.zeros(study.size), cuts[study, 0]
    alternative = cuts[:, :-1].ravel(), cuts[:, 1:].ravel()

    true = _ln_mean_rr(curve, *alternative) - _ln_mean_rr(curve, *reference)
    se = generator.uniform(0.05, 0.2, study.size)
    ln_rr = true * generator.normal(1, slope_sd, studies)[study] + generator.normal(0, se)
    planted = generator.permutation(study.size) < outliers
    ln_rr += planted * se * generator.uniform(6, 10, study.size) * generator.choice([-1, 1], study.size)
    return Literature(Studies(study, ln_rr, se, *reference, *alternative), planted)


def true_ln_rr(curve: Curve, studies: Studies) -> Array:
    """What each row would report with no error and no heterogeneity."""
    reference = _ln_mean_rr(curve, studies.ref_risk_lower, studies.ref_risk_upper)
    return _ln_mean_rr(curve, studies.alt_risk_lower, studies.alt_risk_upper) - reference


def _ln_mean_rr(curve: Curve, lower: Array, upper: Array) -> Array:
    """By the midpoint rule, which shares nothing with the fit's exact integrals."""
    doses = lower[:, None] + (upper - lower)[:, None] * (np.arange(400) + 0.5) / 400
    return np.log(np.exp(curve(doses)).mean(axis=1))
