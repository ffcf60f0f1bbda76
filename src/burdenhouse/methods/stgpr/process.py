"""Stage 3: the Gaussian process, conditioned on one family's data.

A family is the places that are solved together: a country and its parts, or under the published method
one place. A place's curve is its prior mean, plus a layer for each place on its chain from the family's
head, plus a few effects with known loadings.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.linalg import block_diag

from burdenhouse.methods.arrays import Array, Ints
from burdenhouse.methods.stgpr.inputs import Data
from burdenhouse.methods.stgpr.kernels import Layer
from burdenhouse.methods.stgpr.problem import Problem
from burdenhouse.methods.stgpr.solvers import Dense, Diagonal, Linked, Solver

DENSE_ROWS = 600
# In squared typical spreads. Exact data would make the covariance singular.
LEAST_NOISE = 1e-6


class Prior(ABC):
    """All that the process assumes, on the transformed scale.

    ``chain`` is [place, step], padded with -1. ``noise`` is the variance of each row's own error, and
    ``part_layer`` the layer of every place below a family's head.
    """

    problem: Problem
    mean: Array
    chain: Ints
    noise: Array
    part_layer: Layer
    amplitude: Array
    non_sampling_variance: Array

    @abstractmethod
    def head_layer(self, head: int) -> Layer: ...

    @abstractmethod
    def errors_of(self, data: Data, predicted: Array) -> tuple[Array, Array]:
        """The variances of new rows' own errors: a part on the transformed scale, and a natural part."""

    def sources(self, head: int) -> dict[int, float]:
        """The places whose random numbers make up the head's layer, and their shares of its variance."""
        return {head: 1.0}

    def effect_names(self, head: int) -> list[str]:
        return []

    def loadings(self, head: int, place: Ints, sex: Ints, age: Ints, year: Ints) -> Array:
        """[point, effect], for effects that are standard normal."""
        return np.zeros((len(place), 0))


class Family:
    def __init__(self, prior: Prior, head: int) -> None:
        self.prior, self.head = prior, head
        problem = prior.problem
        rows = np.flatnonzero(prior.chain[problem.data.place, 0] == head)
        self.data = problem.data.take(rows)
        self.residual = problem.response[rows] - prior.mean[self.data.cells]
        self.noise = prior.noise[rows]
        self.head_layer = prior.head_layer(head)
        self.loadings = prior.loadings(head, *self.data.cells)

    def layer(self, step: int) -> Layer:
        return self.prior.part_layer if step else self.head_layer

    def chain_of(self, place: int) -> list[int]:
        return [int(node) for node in self.prior.chain[place] if node >= 0]

    def rows_under(self, node: int) -> Ints:
        return np.flatnonzero((self.prior.chain[self.data.place] == node).any(axis=1))

    def series(self, data: Data) -> Ints:
        return data.sex * self.prior.mean.shape[2] + data.age

    def cell(self, data: Data) -> Ints:
        return self.series(data) * self.prior.mean.shape[3] + data.year

    def loadings_of(self, place: int) -> Array:
        """[cell, effect]."""
        sex, age, year = np.indices(self.prior.mean.shape[1:]).reshape(3, -1)
        return self.prior.loadings(self.head, np.full_like(sex, place), sex, age, year)

    def solve(self, columns: Array) -> Array:
        return self._solver.solve(columns) if len(self.data) else columns

    def pull(self, node: int, weights: Array) -> Array:
        """[cell, column]: how far the data move a node's layer, given solved residuals."""
        rows, (_, sexes, ages, _) = self.rows_under(node), self.prior.mean.shape
        years, year = np.unique(self.data.year[rows], return_inverse=True)
        cell = self.series(self.data)[rows] * len(years) + year
        by_cell = _indicators(cell, sexes * ages * len(years)).T @ weights[rows]
        columns = weights.shape[1]
        moved = self.layer(node != self.head).times(by_cell.reshape(sexes * ages, len(years), columns), years)
        return moved.reshape(-1, columns)

    def means(self, places: Sequence[int]) -> Array:
        """[place, sex, age, year]."""
        weights = self.solve(self.residual[:, None])
        nodes = {node for place in places for node in self.chain_of(place)}
        pulls = {node: self.pull(node, weights) for node in nodes}
        effects = self.loadings.T @ weights
        shifts = [
            sum(pulls[node] for node in self.chain_of(place)) + self.loadings_of(place) @ effects
            for place in places
        ]
        return self.prior.mean[list(places)] + np.reshape(shifts, (-1, *self.prior.mean.shape[1:]))

    def predict(self, new: Data) -> tuple[Array, Array]:
        """The mean and variance of what new surveys would find, but for their rows' own errors."""
        loadings, series = self.prior.loadings(self.head, *new.cells), self.series(new)
        steps_down = (self.prior.chain[new.place, 1:] >= 0).sum(axis=1)
        mean = self.prior.mean[new.cells]
        variance = self.head_layer.variance(series) + (loadings**2).sum(axis=1)
        variance += steps_down * self.prior.part_layer.variance(series)
        for start in range(0, len(new), DENSE_ROWS):
            rows = np.arange(start, min(start + DENSE_ROWS, len(new)))
            across = self._covariance(self.data, new.take(rows), 0) + self.loadings @ loadings[rows].T
            solved = self.solve(across)
            mean[rows] += self.residual @ solved
            variance[rows] -= (across * solved).sum(axis=0)
        return mean, np.maximum(variance, 0)

    def _covariance(self, one: Data, other: Data, first_step: int) -> Array:
        """From the layers at ``first_step`` and below."""

        def within(layer: Layer, rows: Data) -> Array:
            curves = layer.between(self.series(rows), rows.year, self.series(other), other.year)
            curves[rows.survey[:, None] == other.survey] += layer.survey_variance
            return curves

        total = np.zeros((len(one), len(other))) if first_step else within(self.head_layer, one)
        chain = self.prior.chain[:, max(first_step, 1) :]
        nodes = chain[other.place]
        related = np.flatnonzero(np.isin(chain[one.place], nodes[nodes >= 0]).any(axis=1))
        if len(related):
            shared = shared_steps(chain, one.place[related], other.place)
            total[related] += shared * within(self.prior.part_layer, one.take(related))
        return total

    @cached_property
    def _solver(self) -> Solver:
        return self._solver_of(np.arange(len(self.data)), 0)

    def _solver_of(self, rows: Ints, step: int) -> Solver:
        data, noise, layer = self.data.take(rows), self.noise[rows], self.layer(step)
        loadings = self.loadings[rows, : 0 if step else None]
        cells, cell = np.unique(self.cell(data), return_inverse=True)
        surveys, survey = np.unique(data.survey, return_inverse=True)
        if len(rows) <= max(DENSE_ROWS, 1.5 * (len(cells) + len(surveys))):
            return Dense(self._covariance(data, data, step) + loadings @ loadings.T + np.diag(noise))
        is_last = step + 1 == self.prior.chain.shape[1]
        child = np.full(len(rows), -1) if is_last else self.prior.chain[data.place, step + 1]
        blocks: list[tuple[Ints, Solver]] = []
        for node in np.unique(child):
            under = np.flatnonzero(child == node)
            blocks.append(
                (under, Diagonal(noise[under]) if node < 0 else self._solver_of(rows[under], step + 1))
            )
        series, year = np.divmod(cells, self.prior.mean.shape[3])
        return Linked(
            blocks,
            sparse.hstack(
                [
                    _indicators(cell, len(cells)),
                    _indicators(survey, len(surveys)),
                    sparse.csr_array(loadings),
                ],
                format="csr",
            ),
            block_diag(
                layer.between(series, year, series, year),
                layer.survey_variance * np.eye(len(surveys)),
                np.eye(loadings.shape[1]),
            ),
        )


def shared_steps(chain: Ints, places: Ints, others: Ints) -> Array:
    """[place, other]: how many places their chains have in common."""
    shared = np.zeros((len(places), len(others)))
    for node in chain.T:
        if (node[places] >= 0).any():
            shared += (node[places, None] == node[others]) & (node[others] >= 0)
    return shared


def _indicators(group: Ints, groups: int) -> sparse.csr_array:
    return sparse.csr_array((np.ones(len(group)), group, np.arange(len(group) + 1)), (len(group), groups))
