"""The integrated exposure-response (IER) form that GBD used for PM2.5 until GBD 2017.

RR(z) = 1 + alpha (1 - exp(-rate (z - threshold)^power))   above the threshold, and 1 below it
"""

from dataclasses import replace
from itertools import product

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult, least_squares

from burdenhouse.methods.arrays import Array, Flags, Ints
from burdenhouse.methods.evidence.dose_response import score_shape
from burdenhouse.methods.evidence.errors import EvidenceError
from burdenhouse.methods.evidence.results import EvidenceFit
from burdenhouse.methods.evidence.rows import Rows, checked_rows
from burdenhouse.methods.evidence.settings import FitSettings
from burdenhouse.methods.evidence.studies import Studies
from burdenhouse.methods.evidence.trimming import (
    NOT_TRIMMED,
    OUTLIER_WEIGHT,
    inlier_count,
    leaves_two_studies,
    trim,
)

# Weak normal priors on ln alpha, ln(rate x typical exposure^power) and ln power. Without them,
# data that never level off send alpha to infinity and the rate to 0.
_PRIOR_MEAN = np.log([1.0, 0.5, 0.7])
_PRIOR_SD = np.array([3.0, 3.0, 1.0])
_BOX = np.array([20.0, 20.0, 3.0])
_NUDGE = 1e-3
_NODES, _NODE_WEIGHTS = np.polynomial.legendre.leggauss(24)


def ier_rr(levels: ArrayLike, alpha: float, rate: float, power: float, threshold: ArrayLike) -> Array:
    """The IER's relative risk. ``threshold`` may be TMREL draws that broadcast with ``levels``."""
    above = np.maximum(np.asarray(levels, dtype=float) - np.asarray(threshold, dtype=float), 0)
    return 1 - alpha * np.expm1(-rate * above**power)


def fit_ier(studies: Studies, settings: FitSettings | None = None) -> EvidenceFit:
    """Fit the IER by trimmed least squares, then scale and score it as a spline would be.

    The curve is ``beta x ln ier_rr(level, **parameters)``, so it is relative to the threshold.
    """
    settings = settings or FitSettings()
    notes: list[str] = []
    rows = checked_rows(studies, "bounds", notes)
    model = _Model(rows, settings.ier_threshold)

    def keep(inliers: int) -> Flags:
        return trim(model.refit, 1, rows.se, inliers, settings.trimming_step)[0] >= OUTLIER_WEIGHT

    kept = keep(inlier_count(rows.se.size, settings.inlier_share))
    if not leaves_two_studies(rows.study, kept):
        notes.append(NOT_TRIMMED)
        kept = keep(rows.se.size)
    comparisons = len(np.unique(rows.bounds[kept], axis=0))
    if comparisons < _PRIOR_MEAN.size:
        notes.append(
            f"The IER has more parameters than the studies have different comparisons ({comparisons}), "
            "so the priors decide part of its shape."
        )
    fit = score_shape("ier", rows, kept, model, settings, notes)
    return replace(fit, parameters=model.parameters(model.position))


class _Model:
    def __init__(self, rows: Rows, threshold: float) -> None:
        self._rows, self._threshold = rows, threshold
        highest = rows.bounds.max(axis=(1, 2))
        if np.unique(rows.study[highest > threshold]).size < 2:
            raise EvidenceError(
                f"Fewer than two studies reach above the IER's threshold, {threshold:g}.",
                "Check the exposures' unit, or lower ier_threshold.",
                rows.position[highest <= threshold],
            )
        self._typical = float(np.median(highest[highest > threshold] - threshold))
        self._starts = [_PRIOR_MEAN + np.array([*shift, 0]) for shift in product((0, 3), (-2, 1))]
        self.position, self._covariance_root = _PRIOR_MEAN, np.diag(_PRIOR_SD)

    def parameters(self, position: Array) -> dict[str, float]:
        alpha, scaled_rate, power = map(float, np.exp(position))
        rate = scaled_rate / self._typical**power
        return {"alpha": alpha, "rate": rate, "power": power, "threshold": self._threshold}

    def ln_rr(self, lower: Array, upper: Array) -> Array:
        return self._ln_mean_rr(self.position, lower, upper)

    def deviations(self, lower: Array, upper: Array) -> Array:
        """The three parameters' uncertainty, carried to ln RR to first order."""
        moves = [
            self._ln_mean_rr(self.position + step, lower, upper)
            - self._ln_mean_rr(self.position - step, lower, upper)
            for step in _NUDGE * self._covariance_root.T
        ]
        return np.stack(moves, axis=-1) / (2 * _NUDGE)

    def refit(self, _: Ints, precision: Array) -> Array:
        def scores(position: Array) -> Array:
            prior = (position - _PRIOR_MEAN) / _PRIOR_SD
            return np.concatenate([self._residuals(position) * np.sqrt(precision[0]), prior])

        def descend(start: Array) -> OptimizeResult:
            return least_squares(scores, start, bounds=(-_BOX, _BOX), ftol=1e-12, xtol=1e-10, max_nfev=1000)

        solutions = [solution for solution in map(descend, self._starts) if solution.success]
        if not solutions:
            raise EvidenceError(
                "The integrated exposure-response curve did not converge.",
                "Check that the risk rises with exposure, or fit a spline instead.",
            )
        best = min(solutions, key=lambda solution: solution.cost)
        self.position = best.x
        self._covariance_root = np.linalg.inv(np.linalg.qr(best.jac, mode="r"))
        self._starts = [self.position]
        return self._residuals(self.position)[None]

    def _residuals(self, position: Array) -> Array:
        reference, alternative = self._ln_mean_rr(position, *self._rows.bounds.T)
        return self._rows.ln_rr - (alternative - reference)

    def _ln_mean_rr(self, position: Array, lower: Array, upper: Array) -> Array:
        parameters = self.parameters(position)
        excess = ier_rr(lower, **parameters) - 1
        wide = upper > lower
        if wide.any():
            # Integrate over the part above the threshold only, where the curve has no corner.
            start, end = np.maximum(lower[wide], self._threshold), np.maximum(upper[wide], self._threshold)
            levels = start[:, None] + (end - start)[:, None] * (_NODES + 1) / 2
            mean = (ier_rr(levels, **parameters) - 1) @ _NODE_WEIGHTS / 2
            excess[wide] = mean * (end - start) / (upper - lower)[wide]
        return np.log1p(excess)
