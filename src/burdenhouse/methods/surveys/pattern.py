"""The age-sex pattern of a series: a Gaussian process in age, seen through contrasts between rows.

On the chosen scale, a row is its place's level + its survey's level + the pattern + scatter + sampling error.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, sparse

from burdenhouse.methods.families import Array
from burdenhouse.methods.surveys import scales
from burdenhouse.methods.surveys.observations import Indices, Observations, Scale, runs
from burdenhouse.methods.surveys.slices import Grid, Slices

# Prior medians, as multiples of the typical spread: the shared smooth shape, the shared rough shape, the gap
# between the sexes, and the change in that gap with age. Then the scatter of one survey about the pattern.
_PRIOR_SDS = np.array([1.0, 0.15, 0.7, 0.4])
_PRIOR_SCATTER = 0.15
_LOG_REACH = 5.0
_LENGTH_YEARS = 40.0
# Surveys differ in more than their ages, so all comparisons between them count as this many at most.
_SURVEYS_WORTH = 10
_PASSES = 4


@dataclass(frozen=True)
class Pattern:
    """Values at the grid's knots. Only differences between them mean anything."""

    mean: Array
    covariance: Array
    #: The SD of one survey's band and sex about the pattern, beyond sampling error.
    scatter: float


def fit_pattern(
    rows: Observations, slices: Slices, concentration: Array, grid: Grid, scale: Scale, spread: float
) -> Pattern:
    """``rows`` are in standard order and own the slices. ``concentration`` is 1 / the bands in each."""
    useful = _useful(rows, scale)
    if not useful.any():
        parts, _ = _prior_parts(grid, 0, np.inf)
        covariance = np.tensordot((_PRIOR_SDS * spread) ** 2, parts, 1)
        return Pattern(np.zeros(grid.size), covariance, _PRIOR_SCATTER * spread)

    rows, concentration = rows.take(np.flatnonzero(useful)), concentration[useful]
    slices = slices.take(useful[slices.owner], slices.owner)
    parts, beyond = _prior_parts(grid, *_informed_ages(rows, slices, grid))
    # The search works in units of the typical spread, so it is the same in any unit of exposure.
    parts, beyond = (matrices * _PRIOR_SDS[:, None, None] ** 2 for matrices in (parts, beyond))
    target, limit_variance = _off_the_limits(rows, scale)
    share = slices.shares(slices.people)

    mean, log_sds = np.zeros(grid.size), np.zeros(_PRIOR_SDS.size)
    for _ in range(_PASSES):
        # A wide row is a mean on the natural scale, so it is made linear about the latest pattern.
        at_slices = slices.basis @ mean
        shift = scales.matching_shift(scale, target, slices.owner, share, at_slices)
        weight = share * scales.slope(scale, shift[slices.owner] + at_slices)
        design = slices.mean_basis(weight).toarray()
        sampling = _filled(np.where(limit_variance > 0, np.nan, rows.variance) / slices.total(weight) ** 2)
        contrasts = _Contrasts(
            rows,
            design,
            (shift + design @ mean) / spread,
            np.maximum(sampling, limit_variance) / spread**2,
            concentration,
        )
        scatter = _best_scatter(contrasts, np.tensordot(np.exp(2 * log_sds), parts, 1))
        evidence = contrasts.evidence(scatter)
        log_sds = _best_log_sds(evidence, parts, log_sds)
        prior = np.tensordot(np.exp(2 * log_sds), parts, 1)
        _, pull, precision = _update(evidence, prior)
        mean = prior @ pull * spread
    covariance = prior - prior @ precision @ prior + np.tensordot(np.exp(2 * log_sds), beyond, 1)
    return Pattern(mean, covariance * spread**2, scatter * spread)


def _varies(column: NDArray[np.generic], run: Indices, first: Indices) -> NDArray[np.bool_]:
    return np.logical_or.reduceat(column != column[first][run], first)[run]


def _useful(rows: Observations, scale: Scale) -> NDArray[np.bool_]:
    """Leaves out surveys of only zeros and ones, and places whose rows all describe the same people."""
    survey, first = runs(rows.place, rows.survey, rows.year)
    useful = np.logical_or.reduceat(~scales.at_limit(scale, rows.value), first)[survey]
    if useful.any():
        places = runs(rows.place[useful])
        columns = (rows.age_start, rows.age_end, rows.sex)
        useful[useful] = np.any([_varies(column[useful], *places) for column in columns], axis=0)
    return useful


def _informed_ages(rows: Observations, slices: Slices, grid: Grid) -> tuple[float, float]:
    """The knots that enclose the surveys with more than one age group, or all rows if there are none."""
    surveys = runs(rows.place, rows.survey, rows.year)
    chosen = _varies(rows.age_start, *surveys) | _varies(rows.age_end, *surveys)
    chosen |= ~chosen.any()
    # An open-ended row says little about ages that few of its people reach.
    thinning_out = 2 * slices.mean(slices.age) - rows.age_start
    youngest, oldest = rows.age_start[chosen].min(), np.minimum(rows.age_end, thinning_out)[chosen].max()
    last = min(int(np.searchsorted(grid.knots, oldest - 1e-6)), grid.knots.size - 1)
    return grid.knots[grid.knots <= youngest][-1], grid.knots[last]


def _prior_parts(grid: Grid, youngest: float, oldest: float) -> tuple[Array, Array]:
    """Each component's covariance when held flat outside these ages, and the doubt that this leaves out."""

    def components(left: Array, right: Array) -> Array:
        # Age is stretched in childhood, when a year changes more.
        left, right = (age + 10 * np.log1p(2 * age) for age in (left, right))
        distance = np.abs(left[:, None] - right) / _LENGTH_YEARS
        smooth = (1 + np.sqrt(3) * distance) * np.exp(-np.sqrt(3) * distance)
        shared, gap = np.ones((1, 1)), np.zeros((1, 1))
        if grid.by_sex:
            shared, gap = np.ones((2, 2)), np.array([[1, -1], [-1, 1]]) / 4
        pairs = [(shared, smooth), (shared, np.exp(-distance)), (gap, np.ones_like(smooth)), (gap, smooth)]
        return np.array([np.kron(sexes, ages) for sexes, ages in pairs])

    free, held = grid.knots, np.clip(grid.knots, youngest, oldest)
    flat = components(held, held)
    return flat, components(free, free) - components(free, held) - components(held, free) + flat


def _off_the_limits(rows: Observations, scale: Scale) -> tuple[Array, Array]:
    """Values with zeros and ones moved just inside the scale, and the variance on it of those moved."""
    value = rows.value
    if scale == "plain":
        return value, np.zeros_like(value)
    survey, first = runs(rows.place, rows.survey, rows.year)

    def floor(amount: Array) -> Array:
        largest = np.maximum.reduceat(amount, first)[survey]
        # A value this far below the rest of its survey is a zero in all but name.
        real = amount > 1e-5 * largest
        smallest = np.minimum.reduceat(np.where(real, amount, np.inf), first)[survey]
        return np.where(real, 0, np.minimum(smallest / 2, largest / 50))

    moved = np.maximum(value, floor(value))
    if scale == "logit":
        moved = np.minimum(moved, 1 - floor(1 - value))
    # The variance of the logarithm of half a case.
    return moved, 2.0 * (moved != value)


def _filled(variance: Array) -> Array:
    """Rows with no variance take the others' median. If none has one, the scatter stands in for it."""
    unknown = np.isnan(variance)
    return np.where(unknown, 0 if unknown.all() else np.median(variance[~unknown]), variance)


class _Evidence(NamedTuple):
    """-2 ln likelihood of a pattern f is deviance - 2 f'score + f'information f."""

    information: Array
    score: Array
    deviance: float


class _Contrasts:
    """A linear model for the rows, with a free level for each place and a random one for each survey."""

    def __init__(
        self, rows: Observations, design: Array, response: Array, sampling: Array, concentration: Array
    ) -> None:
        place, place_first = runs(rows.place)
        self.survey, first = runs(rows.place, rows.survey, rows.year)
        self.place = place[first]
        columns = np.column_stack([design, response])
        self.columns = columns - columns[place_first][place]
        self.sampling, self.concentration = sampling, concentration
        levels = _weighted_means(self.survey, np.ones_like(response), response[:, None])[0]
        from_place = levels - _weighted_means(self.place, np.ones(first.size), levels)[0][self.place]
        comparisons = max(first.size - place_first.size, 1)
        between_surveys = max(float(np.sum(from_place**2)) / comparisons, 0.25)
        self.level_variance = between_surveys * max(1, comparisons / _SURVEYS_WORTH)

    def evidence(self, scatter: float) -> _Evidence:
        weight = 1 / (self.sampling + scatter**2 * self.concentration)
        surveys, survey_precision = _weighted_means(self.survey, weight, self.columns)
        survey_weight = 1 / (1 / survey_precision + self.level_variance)
        places, place_precision = _weighted_means(self.place, survey_weight, surveys)
        within = self.columns - surveys[self.survey]
        within *= np.sqrt(weight)[:, None]
        between = (surveys - places[self.place]) * np.sqrt(survey_weight)[:, None]
        products = within.T @ within + between.T @ between
        log_determinant = (
            np.log(survey_precision / survey_weight).sum()
            + np.log(place_precision).sum()
            - np.log(weight).sum()
        )
        return _Evidence(products[:-1, :-1], products[:-1, -1], products[-1, -1] + log_determinant)


def _weighted_means(group: Indices, weight: Array, columns: Array) -> tuple[Array, Array]:
    total = np.bincount(group, weight).astype(np.float64)
    starts = np.concatenate([[0], np.cumsum(np.bincount(group))])
    return sparse.csr_array((weight / total[group], np.arange(group.size), starts)) @ columns, total


def _update(evidence: _Evidence, prior: Array) -> tuple[float, Array, Array]:
    """-2 ln marginal likelihood, with r and P: the posterior has mean Cr and covariance C - CPC."""
    factor = np.eye(prior.shape[0]) + evidence.information @ prior
    solved = np.asarray(
        np.linalg.solve(factor, np.column_stack([evidence.information, evidence.score])), float
    )
    precision, pull = solved[:, :-1], solved[:, -1]
    deviance = evidence.deviance + np.linalg.slogdet(factor)[1] - evidence.score @ prior @ pull
    return float(deviance), pull, (precision + precision.T) / 2


def _penalty(log_ratio: Array) -> tuple[float, Array]:
    """-2 ln prior and its gradient: Student's t with 4 degrees of freedom, so that data can overrule it."""
    return float(5 * np.log1p(log_ratio**2 / 4).sum()), 10 * log_ratio / (4 + log_ratio**2)


def _best_scatter(contrasts: _Contrasts, prior: Array) -> float:
    def deviance(log_ratio: float) -> float:
        evidence = contrasts.evidence(_PRIOR_SCATTER * np.exp(log_ratio))
        return _update(evidence, prior)[0] + _penalty(np.array(log_ratio))[0]

    best = optimize.minimize_scalar(deviance, bounds=(-_LOG_REACH, _LOG_REACH), options={"xatol": 0.03})
    return float(_PRIOR_SCATTER * np.exp(best.x))


def _best_log_sds(evidence: _Evidence, parts: Array, start: Array) -> Array:
    def deviance(log_sds: Array) -> tuple[float, Array]:
        variances = np.exp(2 * log_sds)
        fit, pull, precision = _update(evidence, np.tensordot(variances, parts, 1))
        penalty, penalty_gradient = _penalty(log_sds)
        gradient = 2 * variances * np.tensordot(parts, precision - np.outer(pull, pull), 2)
        return fit - evidence.deviance + penalty, gradient + penalty_gradient

    bounds = [(-_LOG_REACH, _LOG_REACH)] * start.size
    options = {"gtol": 0.01, "ftol": 1e-12, "maxfun": 60}
    return optimize.minimize(deviance, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options).x
