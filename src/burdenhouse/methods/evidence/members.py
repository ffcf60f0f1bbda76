"""Fit every member of a spline ensemble at once, by constrained Newton steps.

A row's prediction is ln(mean RR over its alternative interval / mean RR over its reference interval).
Errors are independent at this stage, with the reported standard errors.
"""

from collections.abc import Sequence

import numpy as np

from burdenhouse.methods.arrays import Array, Flags, Ints
from burdenhouse.methods.evidence.quadratic import constrained_steps, inverse_roots
from burdenhouse.methods.evidence.rows import Rows
from burdenhouse.methods.evidence.spline_design import SplineDesign
from burdenhouse.methods.evidence.trimming import precisions

_NEWTON_STEPS = 300
_HALVINGS = 40
# A fit ends when a step promises less than this share of the objective.
_TOLERANCE = 1e-10


class Members:
    """The members' coefficients, which each ``refit`` moves on from where the last one left them."""

    def __init__(self, designs: Sequence[SplineDesign], rows: Rows) -> None:
        self._rows = rows
        # Along its principal axes a prior is diagonal, so a very strong one cannot drown the rows' digits.
        _, strengths, axes = np.linalg.svd(
            np.array([design.prior() for design in designs]), full_matrices=False
        )
        self._axes = axes.mT
        self._prior_precision = strengths**2
        self._prior_information = self._prior_precision[:, :, None] * np.eye(strengths.shape[1])
        excess = np.array([design.excess(*rows.bounds.T) for design in designs])
        self._reference, self._alternative = excess[:, 0] @ self._axes, excess[:, 1] @ self._axes
        limits, slack = zip(*(design.constraints() for design in designs), strict=True)
        self._limits, self._slack = np.array(limits) @ self._axes, np.array(slack)
        # The flat curve, RR = 1, meets every constraint.
        self._position = np.zeros_like(strengths)
        self.converged = np.ones(len(designs), dtype=bool)

    @property
    def coefficients(self) -> Array:
        return np.matvec(self._axes, self._position)

    def refit(self, members: Ints, precision: Array) -> Array:
        """Minimise these members' objectives at the given row precisions, and return their residuals."""
        self.converged[members] = False
        moving = members
        for _ in range(_NEWTON_STEPS):
            unfinished = self._step(moving, precision)
            moving, precision = moving[unfinished], precision[unfinished]
            if not moving.size:
                break
        return self._residuals(members, self._position[members])

    def trimmed_objective(self, weights: Array) -> Array:
        """Each member's negative log posterior, less a constant that all share."""
        everyone, se = np.arange(len(weights)), self._rows.se
        return self._objective(everyone, self._position, precisions(weights, se)) + weights @ np.log(se)

    def covariance_roots(self, weights: Array) -> Array:
        """R with R R' = each member's posterior covariance, as it would be without the constraints."""
        alternative, reference, _ = self._gradients(np.arange(len(weights)), self._position)
        information = _weighted_gram(alternative - reference, precisions(weights, self._rows.se))
        return self._axes @ inverse_roots(self._prior_information + information)[0]

    def _step(self, members: Ints, precision: Array) -> Flags:
        """Take one damped Newton step, and say which members need another."""
        start = self._position[members]
        gradient, roots = self._derivatives(members, start, precision)
        limits = self._limits[members]
        slack = np.maximum(np.matvec(limits, start) + self._slack[members], 0)
        steps, solved = constrained_steps(roots, gradient, limits, slack)
        promised = -np.vecdot(gradient, steps)
        before = self._objective(members, start, precision)
        finished = solved & (promised <= _TOLERANCE * (1 + before))

        moved = np.zeros(len(members), dtype=bool)
        trying = np.flatnonzero(solved)
        for halving in range(_HALVINGS):
            trial = start[trying] + steps[trying] * 0.5**halving
            gain = before[trying] - self._objective(members[trying], trial, precision[trying])
            better = gain >= 1e-4 * 0.5**halving * np.maximum(promised[trying], 0)
            self._position[members[trying[better]]] = trial[better]
            moved[trying[better]] = True
            trying = trying[~better & ~finished[trying]]
            if not trying.size:
                break
        self.converged[members[finished]] = True
        return moved & ~finished

    def _derivatives(self, members: Ints, coefficients: Array, precision: Array) -> tuple[Array, Array]:
        """The gradient, and the inverse root of the Hessian (of Gauss-Newton's, where it is not definite)."""
        alternative, reference, prediction = self._gradients(members, coefficients)
        jacobian = alternative - reference
        pull = precision * (self._rows.ln_rr - prediction)
        prior = self._prior_information[members]

        gradient = np.matvec(prior, coefficients) - np.vecmat(pull, jacobian)
        gauss_newton = prior + _weighted_gram(jacobian, precision)
        bend = _weighted_gram(alternative, pull) - _weighted_gram(reference, pull)
        roots, definite = inverse_roots(gauss_newton + bend)
        if not definite.all():
            roots[~definite] = inverse_roots(gauss_newton[~definite])[0]
        return gradient, roots

    def _gradients(self, members: Ints, coefficients: Array) -> tuple[Array, Array, Array]:
        """The gradients of ln(mean RR) in each row's alternative and reference group, and its prediction."""
        alternative, reference = self._alternative[members], self._reference[members]
        alternative_rr = 1 + np.matvec(alternative, coefficients)
        reference_rr = 1 + np.matvec(reference, coefficients)
        prediction = np.log(alternative_rr / reference_rr)
        return alternative / alternative_rr[..., None], reference / reference_rr[..., None], prediction

    def _objective(self, members: Ints, coefficients: Array, precision: Array) -> Array:
        residuals = self._residuals(members, coefficients)
        return (
            np.vecdot(precision, residuals**2) + np.vecdot(self._prior_precision[members], coefficients**2)
        ) / 2

    def _residuals(self, members: Ints, coefficients: Array) -> Array:
        """Infinite where a mean RR is not positive, which turns a trial step back."""
        alternative = 1 + np.matvec(self._alternative[members], coefficients)
        reference = 1 + np.matvec(self._reference[members], coefficients)
        positive = (alternative > 0) & (reference > 0)
        ratio = np.divide(alternative, reference, out=np.full_like(reference, np.inf), where=positive)
        return self._rows.ln_rr - np.log(ratio)


def _weighted_gram(columns: Array, weights: Array) -> Array:
    return (columns.mT * weights[:, None, :]) @ columns
