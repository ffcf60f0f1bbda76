"""Ensemble exposure distributions: twelve families fitted by the method of moments."""

from collections.abc import Callable, Mapping
from functools import cache

import numpy as np
from scipy import special, stats

from benchmarks.baseline.strata import Floats

# About the fewest that keep the world example's mean PAFs within 0.1% of a fine grid's.
GRID_POINTS = 16
# A lone draw's error at the TMREL's kink does not average out, and its grid costs next to nothing.
CENTRAL_GRID_POINTS = 256
_TAIL_SCORE = stats.norm.ppf(0.999)


def exposure_grid(
    mean: Floats, sd: float, weights: Mapping[str, float], points: int
) -> tuple[Floats, Floats]:
    """Exposure levels and the share of people at each, as (point, draw) arrays."""
    sigma = np.sqrt(np.log1p((sd / mean) ** 2))
    median = mean * np.exp(-(sigma**2) / 2)
    low, high = median * np.exp(-_TAIL_SCORE * sigma), median * np.exp(_TAIL_SCORE * sigma)
    # Midpoints in log exposure need fewer points than even ones. Each one's width is then its level.
    levels = low * (high / low) ** ((np.arange(points) + 0.5) / points)[:, None]
    mass = levels * sum(
        weight * _density(family, levels, mean, sd, low, high) for family, weight in weights.items() if weight
    )
    return levels, mass / mass.sum(axis=0)


def _density(family: str, x: Floats, mean: Floats, sd: float, low: Floats, high: Floats) -> Floats:
    cv = sd / mean
    gumbel_scale = sd * np.sqrt(6) / np.pi
    match family:
        case "exponential":
            return stats.expon.pdf(x, scale=mean)
        case "gamma":
            return stats.gamma.pdf(x, cv**-2, scale=sd * cv)
        case "mirrored gamma":
            return stats.gamma.pdf(high - x, ((high - mean) / sd) ** 2, scale=sd**2 / (high - mean))
        case "inverse gamma":
            shape = cv**-2 + 2
            return stats.invgamma.pdf(x, shape, scale=mean * (shape - 1))
        case "gumbel":
            return stats.gumbel_r.pdf(x, mean - np.euler_gamma * gumbel_scale, gumbel_scale)
        case "mirrored gumbel":
            return stats.gumbel_l.pdf(x, mean + np.euler_gamma * gumbel_scale, gumbel_scale)
        case "normal":
            return stats.norm.pdf(x, mean, sd)
        case "lognormal":
            return stats.lognorm.pdf(x, np.sqrt(np.log1p(cv**2)), scale=mean / np.sqrt(1 + cv**2))
        case "weibull":
            shape, scale = _shape_and_scale(_weibull_moment, mean, cv)
            return stats.weibull_min.pdf(x, shape, scale=scale)
        case "inverse weibull":
            shape, scale = _shape_and_scale(_inverse_weibull_moment, mean, cv)
            return stats.invweibull.pdf(x, shape, scale=scale)
        case "log-logistic":
            shape, scale = _shape_and_scale(_log_logistic_moment, mean, cv)
            return stats.fisk.pdf(x, shape, scale=scale)
        case "beta":
            centre = (mean - low) / (high - low)
            size = centre * (1 - centre) * ((high - low) / sd) ** 2 - 1
            return stats.beta.pdf(x, centre * size, (1 - centre) * size, low, high - low)
    raise ValueError(f"There is no ensemble family called {family!r}.")


# The n-th raw moment of each of these families at unit scale depends only on n / shape.
def _weibull_moment(ratio: Floats) -> Floats:
    return special.gamma(1 + ratio)


def _inverse_weibull_moment(ratio: Floats) -> Floats:
    return special.gamma(1 - ratio)


def _log_logistic_moment(ratio: Floats) -> Floats:
    return 1 / np.sinc(ratio)


def _shape_and_scale(moment: Callable[[Floats], Floats], mean: Floats, cv: Floats) -> tuple[Floats, Floats]:
    cvs, inverse_shapes = _cv_table(moment)
    if cv.min() < cvs[0] or cv.max() > cvs[-1]:
        raise ValueError(f"The baseline needs sd / mean between {cvs[0]:.2g} and {cvs[-1]:.2g}.")
    inverse_shape = np.interp(cv, cvs, inverse_shapes)
    return 1 / inverse_shape, mean / moment(inverse_shape)


@cache
def _cv_table(moment: Callable[[Floats], Floats]) -> tuple[Floats, Floats]:
    """Coefficient of variation against 1 / shape, to look up in place of a root search per draw."""
    # Only the Weibull has a variance at shapes of 2 and below.
    inverse_shapes = np.geomspace(1e-3, 3 if moment is _weibull_moment else 0.499, 20_000)
    return np.sqrt(moment(2 * inverse_shapes) / moment(inverse_shapes) ** 2 - 1), inverse_shapes
