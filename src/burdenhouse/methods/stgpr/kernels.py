"""Covariances of a place's departure from its prior mean. A series is one sex at one age."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import toeplitz
from scipy.special import kv

from burdenhouse.methods.arrays import Array, Ints, square_root


def matern(distance: Array, length_scale: float) -> Array:
    """The Matern correlation with nu = 2, in GBD's convention: the Bessel argument is 2 sqrt(nu) d / l."""
    x = np.maximum(np.sqrt(8) * np.abs(distance) / length_scale, 1e-9)
    return x**2 * kv(2, x) / 2


class Timing:
    """A correlation between years that depends only on how far apart they are."""

    def __init__(self, by_lag: Array) -> None:
        self.by_lag = by_lag

    @cached_property
    def matrix(self) -> Array:
        return toeplitz(self.by_lag)

    @cached_property
    def root(self) -> Array:
        """[year, shape]: the shapes that matter, largest first, each starting positive."""
        values, vectors = np.linalg.eigh(self.matrix)
        kept = np.flatnonzero(values > 1e-6 * values[-1])[::-1]
        return vectors[:, kept] * np.copysign(np.sqrt(values[kept]), vectors[0, kept])


@dataclass(frozen=True)
class Term:
    """A covariance between series times a correlation between years."""

    series: Array
    timing: Timing

    @cached_property
    def series_root(self) -> Array:
        return square_root(self.series)


@dataclass(frozen=True)
class Layer:
    """One place's departure, and the variance of the error that a survey's rows share there."""

    terms: tuple[Term, ...]
    survey_variance: float = 0.0

    def between(self, series: Ints, year: Ints, other_series: Ints, other_year: Ints) -> Array:
        total = np.zeros((len(series), len(other_series)))
        for term in self.terms:
            total += term.series[:, other_series][series] * term.timing.matrix[:, other_year][year]
        return total

    def times(self, weights: Array, years: Ints) -> Array:
        """[series, year, column]: the covariance times ``weights`` [series, one of ``years``, column]."""
        # Each series' row of every term comes out together, which saves a copy.
        stacked = np.stack([term.series for term in self.terms], axis=1).reshape(-1, len(weights))
        by_series = np.tensordot(stacked, weights, axes=1).reshape(len(weights), -1, weights.shape[2])
        return np.hstack([term.timing.matrix[:, years] for term in self.terms]) @ by_series

    def variance(self, series: Ints) -> Array:
        """Of a new survey's result, but for the errors of its separate rows."""
        return np.sum([np.diag(term.series)[series] for term in self.terms], axis=0) + self.survey_variance
