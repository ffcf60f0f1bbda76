"""Ensemble distributions through scipy.stats, for the demo's truth.

This repeats what burdenhouse.methods does faster, on purpose: the truth must not share its mistakes.
"""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from scipy import stats
from scipy.optimize.elementwise import find_root
from scipy.special import gamma

from burdenhouse.examples.grid import Floats

_POINTS = 1000


def _shape(moment: Callable[[int, Floats], Floats], variation: Floats, smallest: float) -> Floats:
    """The shape at which a family with these raw moments has the given SD / mean."""

    def gap(shape: Floats, target: Floats) -> Floats:
        return moment(2, shape) / moment(1, shape) ** 2 - 1 - target**2

    return find_root(gap, (smallest, 1000.0), args=(variation,)).x


def family(name: str, mean: Floats, sd: Floats, low: Floats, high: Floats) -> Any:
    """The family's member with this mean and SD. The mirrored gamma is that of `high` - exposure."""
    variation = sd / mean
    gumbel_scale = sd * np.sqrt(6) / np.pi
    scale_families: dict[str, tuple[Any, Callable[[int, Floats], Floats], float]] = {
        "weibull": (stats.weibull_min, lambda order, shape: gamma(1 + order / shape), 0.1),
        "inverse weibull": (stats.invweibull, lambda order, shape: gamma(1 - order / shape), 2.001),
        "log-logistic": (stats.fisk, lambda order, shape: 1 / np.sinc(order / shape), 2.001),
    }
    if name in scale_families:
        distribution, moment, smallest = scale_families[name]
        shape = _shape(moment, variation, smallest)
        return distribution(shape, scale=mean / moment(1, shape))
    match name:
        case "exponential":
            return stats.expon(scale=mean)
        case "gamma":
            return stats.gamma(variation**-2, scale=sd**2 / mean)
        case "mirrored gamma":
            return family("gamma", high - mean, sd, low, high)
        case "inverse gamma":
            return stats.invgamma(variation**-2 + 2, scale=mean * (variation**-2 + 1))
        case "gumbel":
            return stats.gumbel_r(mean - np.euler_gamma * gumbel_scale, gumbel_scale)
        case "mirrored gumbel":
            return stats.gumbel_l(mean + np.euler_gamma * gumbel_scale, gumbel_scale)
        case "lognormal":
            return _lognormal(mean, sd)
        case "normal":
            return stats.norm(mean, sd)
        case "beta":
            centre = (mean - low) / (high - low)
            size = centre * (1 - centre) / (sd / (high - low)) ** 2 - 1
            return stats.beta(centre * size, (1 - centre) * size, low, high - low)
    raise ValueError(f"There is no distribution family called {name!r}.")


def _lognormal(mean: Floats, sd: Floats) -> Any:
    ratio = 1 + (sd / mean) ** 2
    return stats.lognorm(np.sqrt(np.log(ratio)), scale=mean / np.sqrt(ratio))


def levels_and_shares(mean: Floats, sd: Floats, weights: Mapping[str, float]) -> tuple[Floats, Floats]:
    """For each mean, a row of exposure levels and the share of people at each, by the midpoint rule."""
    mean, sd = mean[:, None], sd[:, None]
    low, high = (_lognormal(mean, sd).ppf(quantile) for quantile in (0.001, 0.999))
    levels = low + (high - low) * (np.arange(_POINTS) + 0.5) / _POINTS
    density = np.zeros_like(levels)
    for name, weight in weights.items():
        at = high - levels if name == "mirrored gamma" else levels
        density += weight * family(name, mean, sd, low, high).pdf(at)
    return levels, density / density.sum(axis=1, keepdims=True)
