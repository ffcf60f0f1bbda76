"""What a model is given. Arrays over people are [step of age, cell, sex], with males first."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from burdenhouse.methods.arrays import Array, Flags, Ints, Labels
from burdenhouse.methods.bands import BOTH, OLDEST, SEXES

#: Rates are flat from here on, unless knots are given.
_LAST_KNOT = 100.0
_USUAL_KNOTS = np.array([1, *range(5, 100, 5)], dtype=float)
_STEP_YEARS = 2.5


class ModelError(ValueError):
    """Data that cannot be modelled. ``rows`` are the positions in ``Data`` at fault, if any are."""

    def __init__(self, message: str, rows: Iterable[int] = ()) -> None:
        super().__init__(message)
        self.rows = [int(row) for row in rows]


@dataclass(frozen=True)
class Settings:
    #: The first and the last year of all the observations and estimates.
    years: Sequence[int]
    #: An exposure's: log, logit or plain. None makes the model a disease's.
    scale: str | None = None
    #: Who can have the disease. For an exposure, the ages that its knots span.
    ages: Sequence[float] = (0.0, OLDEST)
    sex: str = BOTH
    likelihood: str = "log-gaussian"
    offset: float | Mapping[str, float] | None = None
    age_knots: Sequence[float] | None = None
    smoothness: float = 40.0
    time_window: float = 5.0
    survey_sd: float | None = None
    min_cv: float = 0.0
    #: For a rate, its (first age, end age, lower bound, upper bound or None).
    bounds: Mapping[str, Sequence[Sequence[Any]]] = field(default_factory=dict)
    #: For each of the cells' covariates: the curve that it acts on, its name, and the sign that it must have.
    covariates: Sequence[Sequence[Any]] = ()
    study_covariates: Sequence[str] = ()

    @property
    def knots(self) -> Array:
        if self.age_knots:
            return np.unique(np.asarray(self.age_knots, dtype=float))
        first, last = self.ages[0], max(min(self.ages[1], _LAST_KNOT), self.ages[0])
        return np.unique([first, *_USUAL_KNOTS[(first < _USUAL_KNOTS) & (last > _USUAL_KNOTS)], last])


def age_steps(settings: Settings, *ages: ArrayLike) -> Array:
    """The edges of the steps within which rates are constant. Each of ``ages`` is one of them."""
    bounded = [age for ranges in settings.bounds.values() for each in ranges for age in each[:2]]
    regular = [*np.arange(0, _LAST_KNOT + 1, _STEP_YEARS), OLDEST]
    return np.unique(np.concatenate([regular, settings.ages, settings.knots, bounded, *map(np.ravel, ages)]))


class _Arrays:
    """A dataclass whose fields may be given as lists, and can be written as JSON."""

    def __post_init__(self) -> None:
        for name, values in vars(self).items():
            object.__setattr__(self, name, np.asarray(values))

    def to_json(self) -> dict[str, Any]:
        return {name: values.tolist() for name, values in vars(self).items()}


@dataclass(frozen=True, eq=False)
class Cells(_Arrays):
    """Places in years."""

    place: Ints
    year: Ints
    people: Array
    #: The all-cause mortality rate, or NaN. Only measures that compare with it read it.
    mortality: Array
    #: [covariate, cell, sex]
    covariates: Array

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "covariates", self.covariates.reshape(-1, len(self.place), 2))

    def take(self, which: Ints) -> "Cells":
        by_cell = (each[:, which] for each in (self.people, self.mortality, self.covariates))
        return Cells(self.place[which], self.year[which], *by_cell)


@dataclass(frozen=True, eq=False)
class Rows(_Arrays):
    """Each is a measure among the people of a cell. ``sex`` is 0 for males, 1 for females and 2 for both."""

    cell: Ints
    sex: Ints
    age_start: Array
    age_end: Array
    measure: Labels

    def take(self, which: Any) -> Self:
        return type(self)(*(getattr(self, each.name)[which] for each in fields(self)))

    def holds(self, edges: Array) -> Flags:
        """[step, row, sex]: whether those people are in the row."""
        middles = (edges[:-1, None] + edges[1:, None]) / 2
        of_age = (self.age_start < middles) & (middles < self.age_end)
        return of_age[..., None] & (self.sex[:, None] != np.array([1, 0]))


@dataclass(frozen=True, eq=False)
class Data(Rows):
    """Observed rows. Those of a place are together, and within them those of a ``survey``.

    A survey's rows are of one measure, and share an error. ``se`` and ``size`` are NaN where not known.
    """

    value: Array
    se: Array
    #: People for a share, and person-years for a rate.
    size: Array
    survey: Ints
    #: [row, study covariate]. 0 is the reference.
    departures: Array


@dataclass(frozen=True, eq=False)
class Problem:
    settings: Settings
    #: Each place's position of its parent, or -1 for the root.
    parent: Ints
    edges: Array
    cells: Cells
    data: Data

    @property
    def middles(self) -> Array:
        return (self.edges[:-1] + self.edges[1:]) / 2

    @property
    def is_possible(self) -> Flags:
        """[step, 1, sex]: who can have the disease."""
        start, end = (0, OLDEST) if self.settings.scale else self.settings.ages
        of_sex = np.array([self.settings.sex in (sex, BOTH) for sex in SEXES])
        return ((start < self.middles) & (self.middles < end))[:, None, None] & of_sex

    def to_json(self) -> dict[str, Any]:
        return {
            "settings": vars(self.settings),
            "parent": self.parent.tolist(),
            "edges": self.edges.tolist(),
            "cells": self.cells.to_json(),
            "data": self.data.to_json(),
        }

    @classmethod
    def from_json(cls, plain: Mapping[str, Any]) -> "Problem":
        arrays = np.array(plain["parent"]), np.array(plain["edges"])
        return cls(Settings(**plain["settings"]), *arrays, Cells(**plain["cells"]), Data(**plain["data"]))
