"""B-spline bases that may continue as straight lines in their outer pieces."""

from functools import cached_property

import numpy as np
from scipy.interpolate import BSpline

from burdenhouse.methods.arrays import Array

# Narrower intervals, as a share of the range, are read at their midpoint: the integral would lose digits.
_POINT_WIDTH = 1e-6


class SplineBasis:
    """Basis functions on rising ``knots``, ends included. They sum to 1, and make the last axis of a result.

    A linear tail replaces the outer piece by the tangent at its inner knot. Every basis continues
    along its tangent beyond the end knots.
    """

    def __init__(self, knots: Array, degree: int, left_linear: bool, right_linear: bool) -> None:
        self.knots = knots
        self.curved_knots = knots[int(left_linear) : len(knots) - int(right_linear)]
        padded = np.pad(self.curved_knots, degree, mode="edge")
        self.size = len(padded) - degree - 1
        self._spline = BSpline.construct_fast(padded, np.eye(self.size), degree)

    def values(self, levels: Array) -> Array:
        inside = self._clip(levels)
        return self._spline(inside) + (levels - inside)[..., None] * self._spline(inside, 1)

    def derivative(self, levels: Array, order: int) -> Array:
        inside = self._clip(levels)
        curved = self._spline(inside, order)
        return curved if order == 1 else curved * (levels == inside)[..., None]

    def means(self, lower: Array, upper: Array) -> Array:
        """The average of each basis function over each interval."""
        means = self.values((lower + upper) / 2)
        wide = upper - lower > _POINT_WIDTH * (self.knots[-1] - self.knots[0])
        if wide.any():
            start, end = self._integral(np.stack([lower[wide], upper[wide]]))
            means[wide] = (end - start) / (upper - lower)[wide, None]
        return means

    @cached_property
    def _antiderivative(self) -> BSpline:
        return self._spline.antiderivative()

    def _integral(self, levels: Array) -> Array:
        inside = self._clip(levels)
        beyond = (levels - inside)[..., None]
        tail = beyond * (self._spline(inside) + beyond / 2 * self._spline(inside, 1))
        return self._antiderivative(inside) + tail

    def _clip(self, levels: Array) -> Array:
        return np.clip(levels, self.curved_knots[0], self.curved_knots[-1])
