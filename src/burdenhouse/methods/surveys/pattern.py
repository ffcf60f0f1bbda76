"""The age-sex pattern of a series: a Gaussian process in age, seen through contrasts between rows.

On the chosen scale, a row is its place's level + its survey's level + the pattern + scatter + sampling error.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from burdenhouse.methods.arrays import Array, Flags, Ints
from burdenhouse.methods.surveys import scales
from burdenhouse.methods.surveys.contrasts import PRIOR_SCATTER, Contrasts, best_log_sds, best_scatter, update
from burdenhouse.methods.surveys.observations import Observations, Scale, runs
from burdenhouse.methods.surveys.slices import Grid, Slices

# Prior medians, as multiples of the typical spread: the shared smooth shape, the shared rough shape, the gap
# between the sexes, and the change in that gap with age.
_PRIOR_SDS = np.array([1.0, 0.15, 0.7, 0.4])
_LENGTH_YEARS = 40.0
# How far another survey's pattern may lie from that of the only one seen, as a share of the pattern's size.
_UNREPLICATED_SHARE = 0.7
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
        return Pattern(np.zeros(grid.size), covariance, PRIOR_SCATTER * spread)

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
        design = _pooled(rows, slices.mean_basis(weight).toarray())
        # Capped, so that a vanishingly small value has next to no weight and not an infinite variance.
        slope = np.maximum(slices.total(weight), np.sqrt(np.nan_to_num(rows.variance)) / (1e4 * spread))
        sampling = _filled((np.sqrt(np.where(limit_variance > 0, np.nan, rows.variance)) / slope) ** 2)
        contrasts = Contrasts(
            rows,
            design,
            (shift + design @ mean) / spread,
            np.maximum(sampling, limit_variance) / spread**2,
            concentration,
        )
        scatter = best_scatter(contrasts, np.tensordot(np.exp(2 * log_sds), parts, 1))
        evidence = contrasts.evidence(scatter)
        log_sds = best_log_sds(evidence, parts, log_sds)
        prior = np.tensordot(np.exp(2 * log_sds), parts, 1)
        _, pull, precision = update(evidence, prior)
        mean = prior @ pull * spread
    covariance = prior - prior @ precision @ prior + np.tensordot(np.exp(2 * log_sds), beyond, 1)
    # The scatter shows how surveys differ only where several can be compared, so this fades as they come in.
    covariance += np.tensordot((np.exp(log_sds) * _UNREPLICATED_SHARE / _replicates(rows)) ** 2, parts, 1)
    return Pattern(mean, covariance * spread**2, scatter * spread)


def _pooled(rows: Observations, design: Array) -> Array:
    """Rows of the same ages and sex get their mean design.

    Their own designs differ only as their populations do. Places that differ in age differ in much else,
    which would be taken for a pattern inside those ages.
    """
    kinds = np.column_stack([rows.age_start, rows.age_end, rows.sex])
    _, kind, counts = np.unique(kinds, axis=0, return_inverse=True, return_counts=True)
    sums = np.zeros((counts.size, design.shape[1]))
    np.add.at(sums, kind, design)
    return (sums / counts[:, None])[kind]


def _varies(column: NDArray[np.generic], run: Ints, first: Ints) -> Flags:
    return np.logical_or.reduceat(column != column[first][run], first)[run]


def _useful(rows: Observations, scale: Scale) -> Flags:
    """Leaves out surveys of only zeros and ones, and places whose rows all describe the same people."""
    survey, first = runs(rows.place, rows.survey, rows.year)
    useful = np.logical_or.reduceat(~scales.at_limit(scale, rows.value), first)[survey]
    if useful.any():
        places = runs(rows.place[useful])
        columns = (rows.age_start, rows.age_end, rows.sex)
        useful[useful] = np.any([_varies(column[useful], *places) for column in columns], axis=0)
    return useful


def _replicates(rows: Observations) -> Array:
    """For each component, the effective number of surveys that show it, and at least 1."""
    survey, first = runs(rows.place, rows.survey, rows.year)
    of_sex, first_of_sex = runs(survey, rows.sex)
    by_sex = _varies(rows.sex, survey, first)[first]
    age_steps = np.maximum.reduceat(np.bincount(of_sex), runs(survey[first_of_sex])[1]) - 1
    contrasts = np.array([age_steps, age_steps, by_sex, by_sex * age_steps])
    return np.maximum(contrasts.sum(axis=1) ** 2 / np.maximum((contrasts**2).sum(axis=1), 1), 1)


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
