"""One ensemble member as matrices: RR(x) = 1 + a spline that is 0 at the lowest exposure."""

from itertools import pairwise

import numpy as np

from burdenhouse.methods.arrays import Array
from burdenhouse.methods.evidence.settings import FitSettings
from burdenhouse.methods.evidence.spline_basis import SplineBasis

LEAST_RR = 1e-6
_POINTS_PER_PIECE = 12
# A coefficient's own prior SD, in multiples of max_rr: too vague to matter wherever rows say anything.
_VAGUE = 5
_SIGNS = {"increasing": 1, "decreasing": -1, "convex": 1, "concave": -1}


class SplineDesign:
    """Matrices that turn a member's coefficients into excess risks, prior scores and constraints."""

    def __init__(self, knots: Array, settings: FitSettings) -> None:
        self._settings = settings
        self._basis = SplineBasis(knots, settings.degree, settings.left_linear, settings.right_linear)
        self._origin = self._basis.values(knots[:1])[0]
        curved = self._basis.curved_knots
        self._piece_centres = (curved[:-1] + curved[1:]) / 2

    def excess(self, lower: Array, upper: Array) -> Array:
        """Gives the mean of RR - 1 over each interval. The first basis function is the redundant one."""
        return (self._basis.means(lower, upper) - self._origin)[..., 1:]

    def prior(self) -> Array:
        """Gives the priors' normal scores: of the coefficients, top derivatives and tail slopes."""
        settings, knots = self._settings, self._basis.knots
        scores = [np.eye(self._basis.size - 1) / (_VAGUE * settings.max_rr)]
        if settings.derivative_sd is not None:
            sd = np.reshape(settings.derivative_sd, (-1, 1))
            scores.append(self._derivative(self._piece_centres, settings.degree) / sd)
        if settings.tail_slope_sd is not None:
            tails = knots[[0, -1]][[settings.left_linear, settings.right_linear]]
            scores.append(self._derivative(tails, 1) / settings.tail_slope_sd)
        return np.vstack(scores)

    def constraints(self) -> tuple[Array, Array]:
        """``limits`` and ``slack`` such that what is allowed has ``limits @ coefficients + slack >= 0``."""
        settings, knots = self._settings, self._basis.knots
        # A monotone curve has its extremes at its ends.
        levels = knots[-1:] if settings.monotone else _fill(knots)[1:]
        excess = self.excess(levels, levels)
        shape = [np.zeros((0, excess.shape[1]))]
        if settings.monotone:
            shape.append(_SIGNS[settings.monotone] * self._slopes())
        if settings.curvature:
            shape.append(_SIGNS[settings.curvature] * self._bends())
        signs = np.vstack(shape)
        signs /= np.linalg.norm(signs, axis=1, keepdims=True)
        slack = np.repeat([1 - LEAST_RR, settings.max_rr - 1, 0], [len(excess), len(excess), len(signs)])
        return np.vstack([excess, -excess, signs]), slack

    def roughness(self, coefficients: Array) -> float:
        """The mean absolute third derivative of RR, which is 0 below degree 3."""
        third = np.abs(self._derivative(self._piece_centres, 3) @ coefficients)
        return float(third @ np.diff(self._basis.curved_knots) / np.ptp(self._basis.knots))

    def _slopes(self) -> Array:
        """Enough slopes to fix the sign of all: exactly so, but for a cubic of free curvature."""
        curved = self._basis.curved_knots
        if self._settings.curvature:
            return self._derivative(curved[[0, -1]], 1)
        return self._derivative(
            {1: self._piece_centres, 2: curved, 3: _fill(curved)}[self._settings.degree], 1
        )

    def _bends(self) -> Array:
        if self._settings.degree == 1:
            return np.diff(self._derivative(self._piece_centres, 1), axis=0)
        return self._derivative(
            self._piece_centres if self._settings.degree == 2 else self._basis.curved_knots, 2
        )

    def _derivative(self, levels: Array, order: int) -> Array:
        return self._basis.derivative(levels, order)[..., 1:]


def _fill(knots: Array) -> Array:
    pieces = [np.linspace(start, end, _POINTS_PER_PIECE, endpoint=False) for start, end in pairwise(knots)]
    return np.concatenate([*pieces, knots[-1:]])
