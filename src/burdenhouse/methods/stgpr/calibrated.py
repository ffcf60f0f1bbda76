"""The default prior, in which no observation counts twice.

Its mean is stage 2 without the country's own data. Those enter through one process for the country and
its parts, over sex, age and time.
"""

from dataclasses import replace

import numpy as np

from burdenhouse.methods.arrays import Array, Ints
from burdenhouse.methods.stgpr.borrowing import Borrowing
from burdenhouse.methods.stgpr.inputs import Data, Grid
from burdenhouse.methods.stgpr.kernels import Layer, Term
from burdenhouse.methods.stgpr.problem import Problem
from burdenhouse.methods.stgpr.process import LEAST_NOISE, Prior
from burdenhouse.methods.stgpr.scales import sample_sizes
from burdenhouse.methods.stgpr.spreads import Spreads
from burdenhouse.methods.stgpr.stage_one import StageOne
from burdenhouse.methods.stgpr.stage_two import Smoothing


def chains(grid: Grid) -> Ints:
    """[place, step]: the path from each place's country down to it, padded with -1."""
    start = np.where(grid.is_estimated, grid.depth[grid.country], grid.lineage.shape[1])
    steps = np.arange((grid.depth - start).max() + 1)
    padded = np.pad(grid.lineage, ((0, 0), (0, len(steps))), constant_values=-1)
    return np.take_along_axis(padded, start[:, None] + steps, axis=1)


class CalibratedPrior(Prior):
    def __init__(self, problem: Problem, stage_one: StageOne, smoothing: Smoothing, spreads: Spreads) -> None:
        self.problem, self._spreads = problem, spreads
        self._borrowing = Borrowing(problem, stage_one)
        self.mean = self._borrowing.mean(smoothing)
        self.chain = chains(problem.grid)
        self.noise = spreads.row_variance(problem.response_variance) + LEAST_NOISE * problem.unit**2
        self.amplitude = np.full(len(problem.grid.sexes), spreads.amplitude)
        self._country_layer, self.part_layer = spreads.layers(problem.grid)
        self._doubt = self._borrowing.level_doubt(smoothing.zeta)
        steps_down = (self.chain[problem.data.place, 1:] >= 0).sum(axis=1)
        shared = spreads.survey**2 + steps_down * spreads.part_survey**2
        slope = problem.scale.slope(problem.transformed.centre)
        self.non_sampling_variance = (self.noise - problem.response_variance + shared) / slope**2

    def head_layer(self, head: int) -> Layer:
        *shared, short = self._country_layer.terms
        scaled = (Term(term.series * self._doubt[head].sum(), term.timing) for term in shared)
        return replace(self._country_layer, terms=(*scaled, short))

    def errors_of(self, data: Data, predicted: Array) -> tuple[Array, Array]:
        scale = self.problem.scale
        variance = scale.unit_variance(predicted) / sample_sizes(data, scale)
        return np.full(len(data), self._spreads.row**2), (1 + self._spreads.understatement**2) * variance

    def sources(self, head: int) -> dict[int, float]:
        shares = zip(
            self.problem.grid.lineage[head], self._doubt[head] / self._doubt[head].sum(), strict=True
        )
        return {int(place): float(share) for place, share in shares if share > 1e-9}

    def effect_names(self, head: int) -> list[str]:
        return self._borrowing.effect_names(head)

    def loadings(self, head: int, place: Ints, sex: Ints, age: Ints, year: Ints) -> Array:
        return self._borrowing.loadings(head, place, sex, age, year)
