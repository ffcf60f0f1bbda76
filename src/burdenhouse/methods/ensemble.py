"""Ensemble distributions: how an exposure varies between people, given its mean and SD."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike

from burdenhouse.methods.arrays import Array
from burdenhouse.methods.families import FAMILIES, can_fit, check_family, checked_moments, fit, support

# Enough points to repay a fit's fixed cost, few enough to stay in the cache.
_BLOCK_POINTS = 50_000
# Every family fits this coefficient of variation. It stands in, with no weight, where one cannot be fitted.
_STAND_IN_CV = 0.25


class UnfittedError(ValueError):
    """A mean and SD that none of an ensemble's families can have."""


@dataclass(frozen=True)
class Ensemble:
    """A weighted mixture of families, cut to the support and renormalised as a whole.

    Weights are scaled to sum to 1, and those of zero are left out. Where a family cannot be fitted it is
    dropped and the others share its weight.

    >>> float(Ensemble({"gamma": 3, "normal": 1}).cdf(200, mean=120, sd=15))
    1.0
    """

    weights: Mapping[str, float]

    def __post_init__(self) -> None:
        for family, weight in self.weights.items():
            check_family(family)
            if not 0 <= weight < math.inf:
                raise ValueError(f"The weight of {family} must be finite and not negative, not {weight}.")
        total = math.fsum(self.weights.values())
        if total == 0:
            raise ValueError("An ensemble needs at least one family with a weight above 0.")
        shares = {name: float(self.weights[name]) / total for name in FAMILIES if self.weights.get(name)}
        object.__setattr__(self, "weights", MappingProxyType(shares))

    def __hash__(self) -> int:
        return hash(tuple(self.weights.items()))

    def __reduce__(self) -> tuple[type["Ensemble"], tuple[dict[str, float]]]:
        # A read-only mapping cannot be pickled for another process.
        return Ensemble, (dict(self.weights),)

    def pdf(self, x: ArrayLike, mean: ArrayLike, sd: ArrayLike) -> Array:
        """The density at x, 0 outside the support. The arguments broadcast together."""
        return _in_blocks(lambda mixture, points: mixture.pdf(points), self, x, mean, sd)

    def cdf(self, x: ArrayLike, mean: ArrayLike, sd: ArrayLike) -> Array:
        """The share of people at or below x. The arguments broadcast together."""
        return _in_blocks(lambda mixture, points: mixture.cdf(points), self, x, mean, sd)


class _Mixture:
    """An ensemble fitted to arrays of means and SDs."""

    def __init__(self, ensemble: Ensemble, mean: Array, sd: Array) -> None:
        self.lower, self.upper = support(mean, sd)
        self.parts = []
        for family, weight in ensemble.weights.items():
            possible = can_fit(family, mean, sd)
            distribution = fit(family, mean, np.where(possible, sd, _STAND_IN_CV * mean))
            self.parts.append((weight * possible, distribution))
        self.mass_below = self._uncut_cdf(self.lower)
        # Dividing by this also rescales the weights where a family was dropped.
        self.mass_inside = self._uncut_cdf(self.upper) - self.mass_below
        empty = ~(self.mass_inside > 0)
        if empty.any():
            raise UnfittedError(
                f"No family of the ensemble ({', '.join(ensemble.weights)}) can be fitted where the SD is "
                f"{(sd / mean)[empty][0]:.3g} times the mean. Check the SD, or give weight to another family."
            )

    def _uncut_cdf(self, x: Array) -> Array:
        return np.asarray(sum(weight * distribution.cdf(x) for weight, distribution in self.parts))

    def pdf(self, x: Array) -> Array:
        inside = np.clip(x, self.lower, self.upper)
        density = np.zeros_like(inside)
        for weight, distribution in self.parts:
            density += weight / self.mass_inside * distribution.pdf(inside)
        return density * (inside == x)

    def cdf(self, x: Array) -> Array:
        uncut = self._uncut_cdf(np.clip(x, self.lower, self.upper))
        return np.clip((uncut - self.mass_below) / self.mass_inside, 0, 1)


def _in_blocks(
    evaluate: Callable[[_Mixture, Array], Array],
    ensemble: Ensemble,
    x: ArrayLike,
    mean: ArrayLike,
    sd: ArrayLike,
) -> Array:
    """Fit and evaluate a slice at a time, along the axis with most means so that none is fitted twice."""
    x = np.asarray(x, dtype=np.float64)
    if np.isnan(x).any():
        raise ValueError("An exposure level must be a number, not NaN.")
    mean, sd = np.broadcast_arrays(*checked_moments(mean, sd))
    shape = np.broadcast_shapes(x.shape, mean.shape)
    result = np.empty(shape or (1,))
    if result.size == 0:
        return result
    mean, sd = (np.array(moment, ndmin=result.ndim) for moment in (mean, sd))
    x = np.broadcast_to(x, result.shape)
    axis = int(np.argmax(mean.shape))
    length = mean.shape[axis]
    step = max(1, _BLOCK_POINTS * length // result.size)
    for start in range(0, length, step):
        block = (slice(None),) * axis + (slice(start, start + step) if length > 1 else slice(None),)
        result[block] = evaluate(_Mixture(ensemble, mean[block], sd[block]), x[block])
    return result.reshape(shape)
