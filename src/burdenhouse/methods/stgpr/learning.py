"""Learning the spreads from the likelihood and their weak priors."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from scipy.optimize import minimize

from burdenhouse.methods.arrays import Array
from burdenhouse.methods.stgpr.likelihood import Likelihood
from burdenhouse.methods.stgpr.spreads import Spreads
from burdenhouse.methods.stgpr.stage_two import Smoothing

_GRADIENT_STEP, _CURVATURE_STEP = 1e-6, 0.02
# The spreads that set the width of an interval.
_WIDENED = (
    "level",
    "age_pattern",
    "amplitude",
    "short_change",
    "part_level",
    "part_age_pattern",
    "part_amplitude",
    "survey",
)


class Posterior:
    """A point in it is each open spread's logarithm, in SDs from its prior's median."""

    def __init__(
        self,
        likelihood: Likelihood,
        smoothing: Smoothing,
        priors: Mapping[str, tuple[float, float]],
        fixed: Mapping[str, float],
    ) -> None:
        self._objective, self._fixed, self._rows = likelihood.with_gradient(smoothing), fixed, likelihood.rows
        self._names = [name for name in priors if name not in fixed]
        self._median, self._width = np.array([priors[name] for name in self._names]).T

    def spreads(self, point: Array) -> Spreads:
        values = self._median * np.exp(self._width * point)
        return Spreads(**self._fixed, **dict(zip(self._names, values.tolist(), strict=True)))

    def mode(self, start: Array | None = None) -> Array:
        # The search takes a first step as long as the slope, which grows with the data.
        size = np.sqrt(self._rows)
        return minimize(
            lambda point: tuple(part / size for part in self._value_and_gradient(point)),
            np.zeros(len(self._names)) if start is None else start,
            jac=True,
            method="SLSQP",
            bounds=[(-8, 5)] * len(self._names),
            options={"ftol": 0.01 / size, "maxiter": 60},
        ).x

    def expected(self, mode: Array) -> Spreads:
        """Spreads whose variances are the posterior means, by Laplace's approximation.

        The mode of a variance that few data bear on is too small to give honest intervals.
        """
        at_mode = self._value_and_gradient(mode)[1]
        steps = _CURVATURE_STEP * np.eye(len(mode))
        curvature = np.array([self._value_and_gradient(mode + step)[1] - at_mode for step in steps])
        values, vectors = np.linalg.eigh((curvature + curvature.T) / (2 * _CURVATURE_STEP))
        # No direction is taken to be less certain than it was under the prior.
        log_variance = self._width**2 * (vectors**2 @ (1 / np.maximum(values, 1)))
        spreads = self.spreads(mode)
        widened = {
            name: getattr(spreads, name) * float(np.exp(variance))
            for name, variance in zip(self._names, log_variance, strict=True)
            if name in _WIDENED
        }
        return replace(spreads, **widened)

    def _value_and_gradient(self, point: Array) -> tuple[float, Array]:
        nearby = [self.spreads(point + step) for step in _GRADIENT_STEP * np.eye(len(point))]
        value, changes = self._objective(self.spreads(point), nearby)
        return value + float(point @ point) / 2, changes / _GRADIENT_STEP + point
