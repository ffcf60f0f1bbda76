"""GBD's own prior: stage 2 as the mean, and a separate process over time for each place, sex and age."""

from collections.abc import Iterator

import numpy as np
from scipy.stats import median_abs_deviation

from burdenhouse.methods.arrays import Array
from burdenhouse.methods.stgpr.inputs import Data, Grid
from burdenhouse.methods.stgpr.kernels import Layer, Term, Timing, matern
from burdenhouse.methods.stgpr.problem import Problem
from burdenhouse.methods.stgpr.process import LEAST_NOISE, Prior
from burdenhouse.methods.stgpr.stage_one import StageOne
from burdenhouse.methods.stgpr.stage_two import Smoothing, cell_sums, smoothed_residuals

_LEAST_POINTS = 10


class PublishedPrior(Prior):
    def __init__(
        self, problem: Problem, stage_one: StageOne, smoothing: Smoothing, length_scale: float
    ) -> None:
        grid, data, fixed = problem.grid, problem.data, problem.settings.amplitude
        self.problem = problem
        shift = smoothed_residuals(grid, data, problem.response - stage_one.prediction[data.cells], smoothing)
        self.mean = stage_one.prediction + shift
        self.chain = np.arange(len(grid.places))[:, None]
        self.amplitude = amplitude(grid, data, shift) if fixed is None else np.full(len(grid.sexes), fixed)
        self._by_place = non_sampling_variance(
            grid, data, data.value - problem.scale.back(self.mean[data.cells])
        )
        self.non_sampling_variance = self._by_place[data.place, data.sex]
        noise = problem.response_variance + self.non_sampling_variance * problem.scale.slope(data.value) ** 2
        self.noise = np.maximum(noise, LEAST_NOISE * problem.unit**2)
        series = np.diag(np.repeat(self.amplitude**2, len(grid.age_labels)))
        self.part_layer = Layer((Term(series, Timing(matern(grid.years - grid.years[0], length_scale))),))

    def head_layer(self, head: int) -> Layer:
        return self.part_layer

    def errors_of(self, data: Data, predicted: Array) -> tuple[Array, Array]:
        return np.zeros(len(data)), np.nan_to_num(data.variance) + self._by_place[data.place, data.sex]


def amplitude(grid: Grid, data: Data, shift: Array) -> Array:
    """For each sex, the mean over data-rich countries of 1.4826 x MAD(stage 2 - stage 1).

    Data-rich is at or above the 80th percentile of years with data, in a country's best-covered age.
    Where no country has national data, the places that have data stand in.
    """
    years = (cell_sums(grid, data, np.ones(len(data))) > 0).sum(axis=3).max(axis=2)
    result = []
    for sex, counts in enumerate(years.T):
        places = np.flatnonzero(grid.is_national if counts[grid.is_national].any() else counts)
        rich = places[counts[places] >= max(int(np.percentile(counts[places], 80)), 1)]
        result.append(1.4826 * median_abs_deviation(shift[rich, sex].reshape(len(rich), -1), axis=1).mean())
    return np.array(result)


def non_sampling_variance(grid: Grid, data: Data, residual: Array) -> Array:
    """[place, sex]: the inverse-variance-weighted variance of residuals, at the finest level with ten."""
    known = data.variance > 0
    weight = 1 / np.fmax(data.variance, data.variance[known].min()) if known.any() else np.ones(len(data))
    sexes, size = len(grid.sexes), len(grid.places) * len(grid.sexes)

    def sums(*amounts: Array) -> Iterator[Array]:
        lineage = grid.lineage[data.place]
        row, depth = np.nonzero(lineage >= 0)
        group = lineage[row, depth] * sexes + data.sex[row]
        return (np.bincount(group, amount[row], size).astype(float).reshape(-1, sexes) for amount in amounts)

    count, total, first, second = sums(np.ones(len(data)), weight, weight * residual, weight * residual**2)
    total = np.where(count > 0, total, 1)
    variance = np.maximum(second / total - (first / total) ** 2, 0) * count / np.maximum(count - 1, 1)
    result = variance[grid.lineage[:, 0]]
    for node in grid.lineage.T[1:]:
        result = np.where((node[:, None] >= 0) & (count[node] >= _LEAST_POINTS), variance[node], result)
    return result
