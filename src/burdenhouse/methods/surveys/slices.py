"""Cuts ranges of age and sex into slices thin enough for the pattern to be a straight line in each."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from burdenhouse.methods.arrays import Array, Flags, Ints
from burdenhouse.methods.surveys.errors import SurveyError
from burdenhouse.methods.surveys.observations import BOTH, FEMALE

#: (rows, sex, starts, ends) -> the people of that sex and age in each row's place and year.
Population = Callable[[Ints, Ints, Array, Array], ArrayLike]


class Ranges(NamedTuple):
    """Groups of people, each a part of its ``owner``."""

    owner: Ints
    sex: Ints
    start: Array
    end: Array

    def take(self, chosen: Ints | Flags) -> "Ranges":
        return Ranges(self.owner[chosen], self.sex[chosen], self.start[chosen], self.end[chosen])


def cut(sex: Ints, start: Array, end: Array, edges: Array, by_sex: bool) -> Ranges:
    """Cut each range at the edges inside it, and into males and females if asked."""
    first = np.searchsorted(edges, start, side="right")
    ages = np.searchsorted(edges, end, side="left") - first + 1
    halved = (sex == BOTH) & by_sex
    parts = ages * (1 + halved)
    owner = np.repeat(np.arange(sex.size), parts)
    half, age = np.divmod(np.arange(owner.size) - (np.cumsum(parts) - parts)[owner], ages[owner])
    padded, below = np.concatenate([[-np.inf], edges, [np.inf]]), first[owner] + age
    return Ranges(
        owner,
        np.where(halved[owner], half, sex[owner]),
        np.maximum(start[owner], padded[below]),
        np.minimum(end[owner], padded[below + 1]),
    )


@dataclass(frozen=True)
class Grid:
    """The pattern is held as its values at these ages: the males', then the females' if ``by_sex``."""

    knots: Array
    by_sex: bool

    @classmethod
    def around(cls, band_edges: Array, by_sex: bool) -> "Grid":
        # Bands of single years would add knots and nothing else, but infants' bands are needed.
        usual = np.concatenate([[0, 0.5, 1, 2, 3, 7.5, 12.5, 17.5], np.arange(5, 101, 5)])
        return cls(np.union1d(usual, band_edges[band_edges < 1]), by_sex)

    @property
    def size(self) -> int:
        return self.knots.size * (1 + self.by_sex)

    def basis(self, sex: Ints, age: Array) -> sparse.csr_array:
        """The matrix that reads the pattern at these ages."""
        position = np.interp(age, self.knots, np.arange(self.knots.size))
        left = np.minimum(position.astype(np.intp), self.knots.size - 2)
        fraction = position - left
        left = left + self.knots.size * (sex == FEMALE)
        weights, columns = np.column_stack([1 - fraction, fraction]), np.column_stack([left, left + 1])
        return sparse.csr_array(
            (weights.ravel(), columns.ravel(), 2 * np.arange(age.size + 1)), shape=(age.size, self.size)
        )


@dataclass(frozen=True)
class Slices:
    """Slices in order of their owner."""

    owner: Ints
    age: Array
    people: Array
    basis: sparse.csr_array

    @classmethod
    def of(cls, ranges: Ranges, rows: Ints, grid: Grid, population: Population) -> "Slices":
        """Slice the ranges, which become the owners. ``rows`` are the caller's rows that they belong to."""
        thin = cut(ranges.sex, ranges.start, ranges.end, grid.knots, grid.by_sex)
        asked = rows[thin.owner]
        people = np.zeros(0)
        if asked.size:
            people = np.asarray(population(asked, thin.sex, thin.start, thin.end), dtype=np.float64)
        if people.shape != asked.shape:
            raise SurveyError("The population has the wrong shape.", "Return one count for each range.")
        invalid = ~((people >= 0) & (people < np.inf))
        if invalid.any():
            raise SurveyError(
                "the population is missing or negative for some of these ages and sexes.",
                "Give the population of this place and year.",
                np.unique(asked[invalid]),
            )
        age = (thin.start + thin.end) / 2
        return cls(thin.owner, age, people, grid.basis(thin.sex, age))

    def take(self, chosen: Flags, owner: Ints) -> "Slices":
        """The chosen slices under these owners, who are renumbered from 0."""
        renumbered = np.cumsum(np.bincount(owner[chosen]) > 0) - 1
        return Slices(renumbered[owner[chosen]], self.age[chosen], self.people[chosen], self.basis[chosen])

    def total(self, amount: Array) -> Array:
        return np.bincount(self.owner, amount).astype(np.float64)

    def shares(self, amount: Array) -> Array:
        return amount / self.total(amount)[self.owner]

    def mean(self, value: Array) -> Array:
        return self.total(self.people * value) / self.total(self.people)

    def mean_basis(self, weight: Array) -> sparse.csr_array:
        """The matrix that reads each owner's weighted mean of the pattern."""
        starts = np.concatenate([[0], np.cumsum(np.bincount(self.owner))])
        means = (self.shares(weight), np.arange(self.owner.size), starts)
        return sparse.csr_array(means, shape=(starts.size - 1, self.owner.size)) @ self.basis
