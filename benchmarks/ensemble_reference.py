"""Ensembles and mean relative risks by the plainest route: scipy.stats, Brent's method and a fine grid.

It shares no code with burdenhouse, so that the tests and the benchmark can hold the kernel against it.
"""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from scipy import optimize, special, stats

Function = Callable[..., Any]


def support(mean: float, sd: float) -> tuple[float, float]:
    lower, upper = _lognormal(mean, sd).ppf([0.001, 0.999])
    return lower, upper


def _lognormal(mean: float, sd: float) -> Any:
    ratio = 1 + (sd / mean) ** 2
    return stats.lognorm(np.sqrt(np.log(ratio)), scale=mean / np.sqrt(ratio))


def _by_root(
    family: Any, raw_moment: Callable[[int, float], float], least: float, mean: float, sd: float
) -> Any:
    def variance_gap(shape: float) -> float:
        return np.log(raw_moment(2, shape) / raw_moment(1, shape) ** 2) - np.log1p((sd / mean) ** 2)

    shape = optimize.brentq(variance_gap, least, 1e5, xtol=1e-14, maxiter=500)
    return family(shape, scale=mean / raw_moment(1, shape))


def family_cdf(family: str, mean: float, sd: float) -> Function | None:
    """A family's uncut CDF, or None where it has no member with this mean and SD."""
    lower, upper = support(mean, sd)
    gumbel_scale = sd * np.sqrt(6) / np.pi
    match family:
        case "beta":
            m, v = (mean - lower) / (upper - lower), (sd / (upper - lower)) ** 2
            size = m * (1 - m) / v - 1
            return stats.beta(m * size, (1 - m) * size, lower, upper - lower).cdf if size > 0 else None
        case "exponential":
            return stats.expon(scale=mean).cdf
        case "gamma":
            return stats.gamma((mean / sd) ** 2, scale=sd**2 / mean).cdf
        case "gumbel":
            return stats.gumbel_r(mean - np.euler_gamma * gumbel_scale, gumbel_scale).cdf
        case "inverse gamma":
            return stats.invgamma((mean / sd) ** 2 + 2, scale=mean * ((mean / sd) ** 2 + 1)).cdf
        case "inverse weibull":
            return _by_root(stats.invweibull, lambda n, c: special.gamma(1 - n / c), 2 + 1e-12, mean, sd).cdf
        case "log-logistic":
            return _by_root(stats.fisk, lambda n, c: 1 / np.sinc(n / c), 2 + 1e-12, mean, sd).cdf
        case "lognormal":
            return _lognormal(mean, sd).cdf
        case "mirrored gamma":
            image = stats.gamma(((upper - mean) / sd) ** 2, scale=sd**2 / (upper - mean))
            return lambda x: image.sf(upper - x)
        case "mirrored gumbel":
            return stats.gumbel_l(mean + np.euler_gamma * gumbel_scale, gumbel_scale).cdf
        case "normal":
            return stats.norm(mean, sd).cdf
        case "weibull":
            return _by_root(stats.weibull_min, lambda n, c: special.gamma(1 + n / c), 0.02, mean, sd).cdf
    raise ValueError(f"Unknown family {family!r}.")


def ensemble_cdf(weights: Mapping[str, float], mean: float, sd: float) -> Function:
    """The CDF of the mixture, cut to the support and renormalised."""
    lower, upper = support(mean, sd)
    parts = [(weight, cdf) for name, weight in weights.items() if (cdf := family_cdf(name, mean, sd))]

    def uncut(x: Any) -> Any:
        with np.errstate(over="ignore", divide="ignore"):
            return sum(weight * cdf(x) for weight, cdf in parts)

    return lambda x: (uncut(np.clip(x, lower, upper)) - uncut(lower)) / (uncut(upper) - uncut(lower))


class Population:
    """An ensemble as many thin slices, each with its exact share of people placed at its middle."""

    def __init__(self, weights: Mapping[str, float], mean: float, sd: float, slices: int = 20_000) -> None:
        lower, upper = support(mean, sd)
        # Thinnest at the two ends, where a density can be infinite.
        edges = lower * (upper / lower) ** np.sin(np.linspace(0, np.pi / 2, slices + 1)) ** 2
        edges[0], edges[-1] = lower, upper
        self.levels = (edges[1:] + edges[:-1]) / 2
        self.shares = np.diff(ensemble_cdf(weights, mean, sd)(edges))

    def mean_relative_risk(self, risk: Function, tmrel: float, harmful: str, shift: float = 0.0) -> float:
        """The mean of risk(x + shift, TMREL), with the safe side counted as the TMREL."""
        lowest, highest = {"high": (tmrel, np.inf), "low": (-np.inf, tmrel), "both": (-np.inf, np.inf)}[
            harmful
        ]
        return float(np.sum(self.shares * risk(np.clip(self.levels + shift, lowest, highest), tmrel)))


def risk_of_draw(function: Any, draw: int) -> Function:
    """One draw of a Curve or a LogLinear, as a plain function of the exposure and the TMREL."""
    if hasattr(function, "slope"):
        return lambda x, tmrel: np.exp(float(function.slope[draw]) * (x - tmrel))
    levels, risks = function.levels, function.relative_risks[:, draw]
    return lambda x, tmrel: np.interp(x, levels, risks) / np.interp(tmrel, levels, risks)


def paf_error(mean_relative_risk: Any, expected: Any) -> Any:
    """The error in the PAF as a share of the PAF, or of 0.001 if the PAF is smaller than that."""
    paf, expected_paf = 1 - 1 / np.asarray(mean_relative_risk, dtype=np.float64), 1 - 1 / np.asarray(expected)
    return np.abs(paf - expected_paf) / np.maximum(np.abs(expected_paf), 1e-3)
