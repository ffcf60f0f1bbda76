"""Fit a trimmed spline for each knot set, and average their ln RR by fit and smoothness."""

from dataclasses import dataclass

import numpy as np

from burdenhouse.methods.arrays import Array
from burdenhouse.methods.evidence.errors import EvidenceError, count
from burdenhouse.methods.evidence.knots import knot_sets
from burdenhouse.methods.evidence.members import Members
from burdenhouse.methods.evidence.rows import Rows
from burdenhouse.methods.evidence.settings import FitSettings
from burdenhouse.methods.evidence.spline_design import LEAST_RR, SplineDesign
from burdenhouse.methods.evidence.trimming import trim

_FIT_STEEPNESS = 2.0
_SMOOTHNESS_STEEPNESS = 10.0
# The member at the 80th percentile of a score gets this merit, where the best gets 1.
_PIVOT_MERIT = 0.4


@dataclass(frozen=True, eq=False)
class Ensemble:
    """The members that converged. Arrays have a row for each."""

    designs: list[SplineDesign]
    coefficients: Array
    covariance_roots: Array
    weights: Array
    row_weights: Array

    def ln_rr(self, lower: Array, upper: Array) -> Array:
        """The members' average ln(mean RR over each interval), against the lowest exposure."""
        return np.log(self._evaluate(lower, upper)[1]) @ self.weights

    def deviations(self, lower: Array, upper: Array) -> Array:
        """Each member's own uncertainty, to first order, and its distance from the average."""
        excess, rr = self._evaluate(lower, upper)
        within = np.vecmat(excess / rr[..., None], self.covariance_roots)
        between = np.log(rr) - (np.log(rr) @ self.weights)[..., None]
        both = np.concatenate([within, between[..., None]], axis=-1) * np.sqrt(self.weights)[:, None]
        return both.reshape(*lower.shape, -1)

    def _evaluate(self, lower: Array, upper: Array) -> tuple[Array, Array]:
        excess = np.stack([design.excess(lower, upper) for design in self.designs], axis=-2)
        return excess, np.maximum(1 + np.vecdot(excess, self.coefficients), LEAST_RR)


def fit_ensemble(rows: Rows, settings: FitSettings, inliers: int, notes: list[str]) -> Ensemble:
    designs = [SplineDesign(knots, settings) for knots in knot_sets(rows.bounds, settings)]
    members = Members(designs, rows)
    row_weights = trim(members.refit, len(designs), rows.se, inliers, settings.trimming_step)
    usable = np.flatnonzero(members.converged)
    if not usable.size:
        raise EvidenceError(
            "The spline did not converge for any set of knots.",
            "Check the exposures' unit and any very small standard errors, or use fewer knots.",
        )
    if usable.size < len(designs):
        notes.append(
            f"The ensemble leaves out {count(len(designs) - usable.size, 'knot set')} of {len(designs)}, "
            "for which the spline did not converge."
        )
    roughness = np.array([designs[member].roughness(members.coefficients[member]) for member in usable])
    return Ensemble(
        designs=[designs[member] for member in usable],
        coefficients=members.coefficients[usable],
        covariance_roots=members.covariance_roots(row_weights)[usable],
        weights=member_weights(members.trimmed_objective(row_weights)[usable], roughness),
        row_weights=row_weights[usable],
    )


def member_weights(objective: Array, roughness: Array) -> Array:
    """Weights that sum to 1 and fall with both a member's objective and its roughness."""
    log_merit = _log_merit(-objective, _FIT_STEEPNESS) + _log_merit(-roughness, _SMOOTHNESS_STEEPNESS)
    if np.isneginf(log_merit).all():
        # Each member is the worst on one of the two scores, so neither can decide.
        return np.full(objective.size, 1 / objective.size)
    weights = np.exp(log_merit - log_merit.max())
    return weights / weights.sum()


def _log_merit(scores: Array, steepness: float) -> Array:
    """The log of MR-BRT's S-shaped map of scores onto [0, 1]. In logs, small merits cannot all underflow."""
    if np.ptp(scores) <= 1e-9 * np.abs(scores).max():
        return np.zeros_like(scores)
    scaled = (scores - scores.min()) / np.ptp(scores)
    pivot = np.sort(scaled)[int(0.8 * scaled.size)]
    log_merit = np.where(scaled == 0, -np.inf, 0.0)
    low, high = (scaled > 0) & (scaled < pivot), (scaled > 0) & (scaled >= pivot) & (scaled < 1)
    rest = 1 - _PIVOT_MERIT
    log_merit[low] = np.log(_PIVOT_MERIT) + steepness * pivot / _PIVOT_MERIT * (1 - pivot / scaled[low])
    exponent = steepness * (1 - pivot) / rest * (1 - (1 - pivot) / (1 - scaled[high]))
    log_merit[high] = np.log1p(-rest * np.exp(exponent))
    return log_merit
