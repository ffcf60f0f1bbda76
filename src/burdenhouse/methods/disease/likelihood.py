"""How far observations lie from the fit, and how much each counts.

The offset log-Gaussian is that of the GBD 2021 risk factors appendix, section 2.2.3. With offset n, an
observation y of standard error s, where the model says m, has the residual ln(y + n) - ln(m + n) and the
sampling SD ln(y + n + s) - ln(y + n). The appendix prints the covariate effect in place of s.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from burdenhouse.methods.arrays import Array, Flags
from burdenhouse.methods.disease.curves import typical_value
from burdenhouse.methods.disease.inputs import Problem
from burdenhouse.methods.disease.measures import PREVALENCE
from burdenhouse.methods.draws import Z_95

_OFFSET_SHARE = 1e-3
# With fewer cases than this, a row's own value says too little of its variance.
_FEW_CASES = 20
_LEAST_VARIANCE = 1e-8
# The slope of a Laplace density of SD 1. Nearer its centre than this, the Gaussian's is the gentler.
_LAPLACE_SLOPE = np.sqrt(2)
_REWEIGHTINGS = 10


class Likelihood:
    def __init__(self, problem: Problem) -> None:
        data, settings = problem.data, problem.settings
        self.values, self._scale = data.value, settings.scale or "log"
        self.measures, self.measure = np.unique(data.measure, return_inverse=True)
        is_first = np.diff(data.survey, prepend=-1) != 0
        self.starts, self.survey = np.flatnonzero(is_first), np.cumsum(is_first) - 1
        self.is_robust = settings.likelihood.endswith("laplace")
        self._is_logged = settings.likelihood.startswith("log") and self._scale != "plain"
        self._is_share = (data.measure == PREVALENCE) | (self._scale == "logit")
        self.offsets = np.array([_offset(problem, name) for name in self.measures.tolist()])

        with np.errstate(divide="ignore", invalid="ignore"):
            self._se, self._size = self._sampling(data.se, data.size)
        self._is_counted = ~np.isnan(self._size)

    def _sampling(self, se: Array, size: Array) -> tuple[Array, Array]:
        """Each row's standard error, and the effective size of those with few cases."""
        spread = self._spread(self.values)
        if self._scale == "plain":
            size = np.full_like(size, np.nan)
        rarer = np.where(self._is_share, np.minimum(self.values, 1 - self.values), self.values)
        # A stated error beyond the half-width of Wilson's interval is a design effect.
        effective = size / np.fmax(se**2 / (spread / size + (Z_95 / size / 2) ** 2), 1)
        # A zero's standard error is about one case in its sample.
        is_zero = (rarer == 0) & (self._scale != "plain")
        effective = np.where(is_zero & np.isnan(size), 1 / se, effective)
        se = np.where(np.isnan(se), np.sqrt(spread / size), se)
        scale = np.ones_like(se) if self._scale == "plain" else rarer
        for own in (self.measure == number for number in range(len(self.measures))):
            known = (se / scale)[own & ~is_zero & ~np.isnan(se)]
            se = np.where(own & np.isnan(se), scale * (np.quantile(known, 0.95) if known.size else 0), se)
            smallest = rarer[own & (rarer > 0)].min(initial=1)
            effective[own & is_zero & np.isnan(effective)] = 1 / smallest
        return se, np.where(rarer * effective < _FEW_CASES, effective, np.nan)

    def _spread(self, mean: Array) -> Array:
        """The variance of one person's, or one person-year's, count."""
        return np.where(self._is_share, mean * np.maximum(1 - mean, 1e-6), mean)

    def transformed(self, values: Array, offset: Array) -> tuple[Array, Array]:
        """Values on the scale of the residuals, and its slope there."""
        if self._scale == "plain":
            return values, np.ones_like(values)
        low = values + offset
        if self._scale == "log":
            return np.log(low), 1 / low
        high = np.maximum(1 - values, 0) + offset
        return np.log(low / high), 1 / low + 1 / high

    def weighing(
        self, fitted: Array, row_sd: Array, survey_sd: Array, *, is_rough: bool = False
    ) -> "Weighing":
        """The weights near ``fitted``. A rough one logs every row, which suits a fit that is still far off.

        ``row_sd`` and ``survey_sd`` are each measure's non-sampling errors.
        """
        offset, se = self.offsets[self.measure], self._se
        is_logged = ~self._is_counted & self._is_logged
        if is_rough and self._scale != "plain":
            one_case = np.nan_to_num(1 / self._size)
            offset, se, is_logged = offset + one_case / 2, np.maximum(se, one_case), np.ones_like(is_logged)
        _, slope = self.transformed(fitted, offset)
        sampling = np.where(self._is_counted, self._spread(fitted + offset) / self._size, se**2) * slope**2
        if is_logged.any():
            published = np.log1p(se / (self.values + offset))
            if self._scale == "logit":
                published += np.log1p(se / (1 - self.values + offset))
            sampling = np.where(is_logged, published**2, sampling)
        variance = np.maximum(sampling + row_sd[self.measure] ** 2, _LEAST_VARIANCE)
        shared = survey_sd[self.measure[self.starts]] ** 2
        plain = weighing = Weighing(self, is_logged, offset, slope, variance, shared)
        if self.is_robust and not is_rough:
            residuals, _ = plain.residuals(fitted)
            for _ in range(_REWEIGHTINGS):
                bias = weighing.survey_errors(residuals)
                rows = variance * _widening(residuals - bias[self.survey], variance)
                weighing = Weighing(
                    self, is_logged, offset, slope, rows, shared * _widening(bias, shared), plain
                )
        return weighing


@dataclass(frozen=True, eq=False)
class Weighing:
    """A Gaussian likelihood that stands for the true one near a fit, with surveys' errors integrated out."""

    likelihood: Likelihood
    #: The other rows' residuals are differences, times the scale's `slope` at the fit.
    is_logged: Flags
    offset: Array
    slope: Array
    row_variance: Array
    survey_variance: Array
    #: As it was before Laplace's tails widened the variances.
    gaussian: "Weighing | None" = None

    def residuals(self, fitted: Array) -> tuple[Array, Array]:
        """And how fast each falls as its fitted value rises."""
        values = self.likelihood.values
        (observed, _), (modelled, slope) = (
            self.likelihood.transformed(x, self.offset) for x in (values, fitted)
        )
        return (
            np.where(self.is_logged, observed - modelled, (values - fitted) * self.slope),
            np.where(self.is_logged, slope, self.slope),
        )

    @cached_property
    def _survey_weight(self) -> Array:
        return np.add.reduceat(1 / self.row_variance, self.likelihood.starts)

    @cached_property
    def kept(self) -> Array:
        """The share of each survey's mean residual that is not put down to its own error."""
        return 1 / (1 + self.survey_variance * self._survey_weight)

    def _survey_means(self, values: Array) -> Array:
        return (
            np.add.reduceat(values.T / self.row_variance, self.likelihood.starts, axis=-1)
            / self._survey_weight
        )

    def survey_errors(self, residuals: Array) -> Array:
        """[survey, ...] from [row, ...]"""
        return (self._survey_means(residuals) * (1 - self.kept)).T

    def whitened(self, values: Array) -> Array:
        """[row, ...], changed so that residuals would be independent and of variance 1."""
        shared = (self._survey_means(values) * (1 - np.sqrt(self.kept))).T
        return ((values - shared[self.likelihood.survey]).T / np.sqrt(self.row_variance)).T


def _widening(error: Array, variance: Array) -> Array:
    return np.maximum(abs(error) / (_LAPLACE_SLOPE * np.sqrt(variance + _LEAST_VARIANCE)), 1)


def _offset(problem: Problem, measure: str) -> float:
    given = problem.settings.offset
    given = given.get(measure) if isinstance(given, Mapping) else given
    if problem.settings.scale == "plain":
        return 0.0
    return given or _OFFSET_SHARE * (typical_value(problem, measure) or 1.0)
