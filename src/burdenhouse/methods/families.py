"""The twelve families of GBD's ensemble distributions, each fitted to a mean and an SD.

Every function broadcasts over arrays. Parameters follow the conventions of ``scipy.stats``.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from burdenhouse.methods.arrays import Array, Flags
from burdenhouse.methods.family_shapes import (
    SOLVABLE_CV,
    inverse_weibull_shape,
    log_logistic_shape,
    weibull_shape,
)

# The support ends this many SDs either side of the mean of ln(exposure).
SUPPORT_Z = float(special.ndtri(0.999))

_TINY = float(np.finfo(np.float64).tiny)
_ROOT_TWO_PI = float(np.sqrt(2 * np.pi))


class Distribution(Protocol):
    """A family with its parameters set."""

    def pdf(self, x: Array) -> Array: ...

    def cdf(self, x: Array) -> Array: ...


def checked_moments(mean: ArrayLike, sd: ArrayLike) -> tuple[Array, Array]:
    """Return mean and SD as float64 arrays, or raise ValueError unless all are positive and finite."""
    means, sds = np.asarray(mean, dtype=np.float64), np.asarray(sd, dtype=np.float64)
    for name, values in (("mean", means), ("sd", sds)):
        valid = (values > 0) & (values < np.inf)
        if not valid.all():
            raise ValueError(f"An exposure's {name} must be positive and finite, not {values[~valid][0]:g}.")
    return means, sds


def support(mean: ArrayLike, sd: ArrayLike) -> tuple[Array, Array]:
    """The 0.1% and 99.9% quantiles of the lognormal with this mean and SD."""
    lognormal = Lognormal.fit(*checked_moments(mean, sd))
    reach = np.exp(SUPPORT_Z * lognormal.shape)
    return lognormal.scale / reach, lognormal.scale * reach


def _log(x: Array) -> Array:
    """ln x, kept finite at and below zero."""
    return np.log(np.maximum(x, _TINY))


def _exp(x: Array) -> Array:
    """exp x, kept finite far out in a tail."""
    return np.exp(np.minimum(x, 700.0))


def _log_moment_ratio(mean: Array, sd: Array) -> Array:
    """ln(E[X^2] / E[X]^2) = ln(1 + CV^2)."""
    return np.log1p((sd / mean) ** 2)


@dataclass(frozen=True)
class Beta:
    """A beta distribution stretched over the support."""

    a: Array
    b: Array
    lower: Array
    upper: Array

    @classmethod
    def fit(cls, mean: Array, sd: Array) -> "Beta":
        lower, upper = support(mean, sd)
        a_plus_b = (mean - lower) / sd * (upper - mean) / sd - 1
        share = (mean - lower) / (upper - lower)
        return cls(a_plus_b * share, a_plus_b * (1 - share), lower, upper)

    def pdf(self, x: Array) -> Array:
        constant = special.betaln(self.a, self.b) + (self.a + self.b - 1) * np.log(self.upper - self.lower)
        log_density = (self.a - 1) * _log(x - self.lower) + (self.b - 1) * _log(self.upper - x) - constant
        return _exp(log_density) * ((x > self.lower) & (x < self.upper))

    def cdf(self, x: Array) -> Array:
        return special.betainc(self.a, self.b, np.clip((x - self.lower) / (self.upper - self.lower), 0, 1))


@dataclass(frozen=True)
class Exponential:
    """Matches the mean only."""

    scale: Array

    @classmethod
    def fit(cls, mean: Array, sd: Array) -> "Exponential":
        return cls(mean * np.ones_like(sd))

    def pdf(self, x: Array) -> Array:
        return _exp(x / -self.scale - np.log(self.scale)) * (x >= 0)

    def cdf(self, x: Array) -> Array:
        return -np.expm1(np.maximum(x, 0) / -self.scale)


@dataclass(frozen=True)
class Gamma:
    shape: Array
    scale: Array

    @classmethod
    def fit(cls, mean: Array, sd: Array) -> "Gamma":
        shape = (mean / sd) ** 2
        return cls(shape, mean / shape)

    def pdf(self, x: Array) -> Array:
        scaled = x / self.scale
        constant = special.gammaln(self.shape) + np.log(self.scale)
        return _exp((self.shape - 1) * _log(scaled) - scaled - constant) * (x > 0)

    def cdf(self, x: Array) -> Array:
        return special.gammainc(self.shape, np.maximum(x, 0) / self.scale)


@dataclass(frozen=True)
class Gumbel:
    location: Array
    scale: Array

    @classmethod
    def fit(cls, mean: Array, sd: Array) -> "Gumbel":
        scale = sd * np.sqrt(6) / np.pi
        return cls(mean - np.euler_gamma * scale, scale)

    def pdf(self, x: Array) -> Array:
        below_mode = (self.location - x) / self.scale
        return np.exp(below_mode - _exp(below_mode)) / self.scale

    def cdf(self, x: Array) -> Array:
        return np.exp(-_exp((self.location - x) / self.scale))


@dataclass(frozen=True)
class InverseGamma:
    shape: Array
    scale: Array

    @classmethod
    def fit(cls, mean: Array, sd: Array) -> "InverseGamma":
        shape = (mean / sd) ** 2 + 2
        return cls(shape, mean * (shape - 1))

    def pdf(self, x: Array) -> Array:
        inverse = 1 / np.maximum(x / self.scale, _TINY)
        constant = special.gammaln(self.shape) + np.log(self.scale)
        return np.exp((self.shape + 1) * _log(inverse) - inverse - constant)

    def cdf(self, x: Array) -> Array:
        return special.gammaincc(self.shape, 1 / np.maximum(x / self.scale, _TINY))


@dataclass(frozen=True)
class InverseWeibull:
    shape: Array
    scale: Array

    @classmethod
    def fit(cls, mean: Array, sd: Array) -> "InverseWeibull":
        shape = inverse_weibull_shape(_log_moment_ratio(mean, sd))
        return cls(shape, mean / special.gamma(1 - 1 / shape))

    def pdf(self, x: Array) -> Array:
        log_scaled = _log(x / self.scale)
        log_power = -self.shape * log_scaled
        return np.exp(log_power - log_scaled - _exp(log_power)) * (self.shape / self.scale)

    def cdf(self, x: Array) -> Array:
        return np.exp(-_exp(-self.shape * _log(x / self.scale)))


@dataclass(frozen=True)
class LogLogistic:
    shape: Array
    scale: Array

    @classmethod
    def fit(cls, mean: Array, sd: Array) -> "LogLogistic":
        shape = log_logistic_shape(_log_moment_ratio(mean, sd))
        return cls(shape, mean * np.sinc(1 / shape))

    def pdf(self, x: Array) -> Array:
        scaled = np.maximum(x / self.scale, _TINY)
        smaller_odds = np.exp(-self.shape * np.abs(np.log(scaled)))
        return smaller_odds / ((1 + smaller_odds) ** 2 * scaled) * (self.shape / self.scale)

    def cdf(self, x: Array) -> Array:
        return special.expit(self.shape * _log(x / self.scale))


@dataclass(frozen=True)
class Lognormal:
    """``shape`` is the SD of ln(exposure) and ``scale`` the median."""

    shape: Array
    scale: Array

    @classmethod
    def fit(cls, mean: Array, sd: Array) -> "Lognormal":
        variance = _log_moment_ratio(mean, sd)
        return cls(np.sqrt(variance), mean * np.exp(-variance / 2))

    def pdf(self, x: Array) -> Array:
        log_scaled = _log(x / self.scale)
        log_kernel = log_scaled**2 / (-2 * self.shape**2) - log_scaled
        return np.exp(log_kernel) / (_ROOT_TWO_PI * self.shape * self.scale)

    def cdf(self, x: Array) -> Array:
        return special.ndtr(_log(x / self.scale) / self.shape)


@dataclass(frozen=True)
class Mirrored:
    """``point`` - Y, where Y follows ``image`` and ``point`` is the top of the support."""

    image: Gamma | Gumbel
    point: Array

    @classmethod
    def fit(cls, family: type[Gamma] | type[Gumbel], mean: Array, sd: Array) -> "Mirrored":
        _, upper = support(mean, sd)
        return cls(family.fit(upper - mean, sd), upper)

    def pdf(self, x: Array) -> Array:
        return self.image.pdf(self.point - x)

    def cdf(self, x: Array) -> Array:
        return 1 - self.image.cdf(self.point - x)


@dataclass(frozen=True)
class Normal:
    location: Array
    scale: Array

    @classmethod
    def fit(cls, mean: Array, sd: Array) -> "Normal":
        return cls(mean, sd)

    def pdf(self, x: Array) -> Array:
        return np.exp(-0.5 * ((x - self.location) / self.scale) ** 2) / (_ROOT_TWO_PI * self.scale)

    def cdf(self, x: Array) -> Array:
        return special.ndtr((x - self.location) / self.scale)


@dataclass(frozen=True)
class Weibull:
    shape: Array
    scale: Array

    @classmethod
    def fit(cls, mean: Array, sd: Array) -> "Weibull":
        shape = weibull_shape(_log_moment_ratio(mean, sd))
        return cls(shape, mean / special.gamma(1 + 1 / shape))

    def pdf(self, x: Array) -> Array:
        log_scaled = _log(x / self.scale)
        log_power = self.shape * log_scaled
        return _exp(log_power - log_scaled - _exp(log_power)) * (x > 0) * (self.shape / self.scale)

    def cdf(self, x: Array) -> Array:
        return -np.expm1(-_exp(self.shape * _log(x / self.scale))) * (x > 0)


_FITS: dict[str, Callable[[Array, Array], Distribution]] = {
    "beta": Beta.fit,
    "exponential": Exponential.fit,
    "gamma": Gamma.fit,
    "gumbel": Gumbel.fit,
    "inverse gamma": InverseGamma.fit,
    "inverse weibull": InverseWeibull.fit,
    "log-logistic": LogLogistic.fit,
    "lognormal": Lognormal.fit,
    "mirrored gamma": lambda mean, sd: Mirrored.fit(Gamma, mean, sd),
    "mirrored gumbel": lambda mean, sd: Mirrored.fit(Gumbel, mean, sd),
    "normal": Normal.fit,
    "weibull": Weibull.fit,
}

FAMILIES: tuple[str, ...] = tuple(_FITS)


def check_family(family: str) -> None:
    """Raise ValueError unless this is one of the twelve names."""
    if family not in _FITS:
        raise ValueError(f"Unknown distribution family {family!r}. Use one of: {', '.join(FAMILIES)}.")


def can_fit(family: str, mean: ArrayLike, sd: ArrayLike) -> Flags:
    """Where the family has a member with this mean and SD."""
    check_family(family)
    mean, sd = checked_moments(mean, sd)
    cv = sd / mean
    if family == "beta":
        # No distribution on the support varies more than one with all its mass at the two ends.
        lower, upper = support(mean, sd)
        return (mean - lower) / sd * (upper - mean) / sd > 1
    if family == "mirrored gamma":
        return support(mean, sd)[1] > mean
    if family in ("inverse weibull", "log-logistic", "weibull"):
        return (cv >= SOLVABLE_CV[0]) & (cv <= SOLVABLE_CV[1])
    return np.ones_like(cv, dtype=np.bool_)


def fit(family: str, mean: ArrayLike, sd: ArrayLike) -> Distribution:
    """The member of a family with this mean and SD (the method of moments).

    >>> float(fit("normal", 120, 15).cdf(120))
    0.5
    """
    mean, sd = checked_moments(mean, sd)
    possible = can_fit(family, mean, sd)
    if not possible.all():
        cv = np.asarray(sd / mean)[~possible][0]
        raise ValueError(f"The {family} family cannot be fitted where the SD is {cv:.3g} times the mean.")
    return _FITS[family](mean, sd)
