"""Checked inputs, in an order that does not depend on how the rows arrived."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from burdenhouse.methods.arrays import Array, Flags, Ints
from burdenhouse.methods.stgpr.errors import StGprError
from burdenhouse.methods.stgpr.inputs import Data, Grid, check_data
from burdenhouse.methods.stgpr.scales import Scale, Transformed, linearised, typical_spread
from burdenhouse.methods.stgpr.settings import Settings

TREND = "year"


@dataclass(frozen=True, eq=False)
class Problem:
    """``data`` is sorted, and ``position`` is where each of its rows stood in the caller's.

    ``predictors`` are the time trend and the covariates that vary, each divided by its ``divisors``.
    ``weight`` is a row's weight in stage 1.
    """

    grid: Grid
    settings: Settings
    data: Data
    position: Ints
    predictors: dict[str, Array]
    divisors: dict[str, float]
    weight: Array

    def take(self, rows: Flags) -> "Problem":
        return replace(
            self, data=self.data.take(rows), position=self.position[rows], weight=self.weight[rows]
        )

    @cached_property
    def scale(self) -> Scale:
        sampled = self.settings.uncertainty == "calibrated" and bool((self.data.variance > 0).any())
        return Scale.of(self.settings.scale, self.data.value, zeros_have_errors=sampled)

    @cached_property
    def transformed(self) -> Transformed:
        if self.settings.uncertainty == "calibrated":
            return linearised(self.grid, self.data, self.scale)
        value = self.data.value
        variance = np.nan_to_num(self.data.variance) * self.scale.slope(value) ** 2
        return Transformed(self.scale.forward(value), variance, value)

    @property
    def response(self) -> Array:
        return self.transformed.response

    @property
    def response_variance(self) -> Array:
        return self.transformed.variance

    @cached_property
    def unit(self) -> float:
        return typical_spread(self.scale, self.transformed)

    @cached_property
    def country(self) -> Ints:
        return self.grid.country[self.data.place]

    @property
    def has_every_sex(self) -> bool:
        return len(np.unique(self.data.sex)) == len(self.grid.sexes)

    def in_callers_order(self, values: Array) -> Array:
        return values[np.argsort(self.position)]

    def survey_folds(self) -> Ints:
        """Each row's fold. A country's surveys are dealt out in turn, so it keeps some in every fold."""
        _, first, survey = np.unique(self.data.survey, return_index=True, return_inverse=True)
        order = np.lexsort((lottery(len(first)), first_seen(self.country)[first]))
        return (np.argsort(order) % self.settings.folds)[survey]

    def country_folds(self, folds: int) -> Ints:
        country = first_seen(self.country)
        return (np.argsort(np.argsort(lottery(country.max() + 1))) % folds)[country]


def lottery(count: int) -> Array:
    """Numbers that look random and never change."""
    return np.random.PCG64(0).random_raw(count) / 2.0**64


def first_seen(labels: Ints) -> Ints:
    """The labels, renumbered from 0 in order of first appearance."""
    _, first, inverse = np.unique(labels, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(first))[inverse]


def prepare(
    grid: Grid,
    data: Data,
    covariates: Mapping[str, ArrayLike],
    settings: Settings,
    population: ArrayLike | None,
) -> Problem:
    check_data(grid, data, settings.scale)
    if unknown := sorted(set(settings.covariate_signs) - set(covariates)):
        raise StGprError(
            f"An expected sign is given for {', '.join(unknown)}, which is not a covariate.",
            "Correct the name or remove the sign.",
        )
    if TREND in covariates:
        raise StGprError(f"A covariate is called {TREND}.", "Remove it: the model has its own time trend.")
    predictors = {TREND: np.broadcast_to((grid.years - grid.years.mean()) / 10, grid.shape)}
    divisors = {TREND: 10.0}
    for name in sorted(covariates):
        values = _on_grid(grid, covariates[name], f"The covariate {name}")
        used = values[grid.is_estimated]
        # What varies only with age and sex is already in the age effects.
        if np.ptp(used, axis=(0, 3)).max() > 1e-9 * np.abs(used).max():
            divisors[name] = float(used.std())
            predictors[name] = (values - used.mean()) / divisors[name]
    data, position = _sorted(grid, data)
    return Problem(grid, settings, data, position, predictors, divisors, _weights(grid, data, population))


def _on_grid(grid: Grid, values: ArrayLike, label: str, needed: Flags | None = None) -> Array:
    try:
        full = np.broadcast_to(np.asarray(values, dtype=float), grid.shape)
    except ValueError:
        raise StGprError(
            f"{label} has the shape {np.shape(values)}.",
            f"Give it by place, sex, age and year: {grid.shape}.",
        ) from None
    needed = grid.is_estimated if needed is None else needed
    lacking = needed & ~np.isfinite(full).all(axis=(1, 2, 3))
    if lacking.any():
        raise StGprError(f"{label} is blank or infinite for {grid.places[lacking.argmax()]}.", "Fill it in.")
    return np.where(needed[:, None, None, None], full, 0.0)


def _sorted(grid: Grid, data: Data) -> tuple[Data, Ints]:
    """Rows in order of their content, and surveys numbered in order of theirs."""
    name_rank = np.argsort(np.argsort(grid.places))
    keys = (name_rank[data.place], data.year, data.sex, data.age, data.value, np.nan_to_num(data.variance))
    content = np.unique(np.column_stack(keys), axis=0, return_inverse=True)[1].ravel()
    survey = np.unique(data.survey, return_inverse=True)[1]
    held = np.split(content[np.lexsort((content, survey))], np.cumsum(np.bincount(survey))[:-1])
    survey = np.argsort(sorted(range(len(held)), key=lambda number: held[number].tolist()))[survey]
    position = np.lexsort((survey, content))
    return replace(data, survey=survey).take(position), position


def _weights(grid: Grid, data: Data, population: ArrayLike | None) -> Array:
    """1 for a country. For a part, its share of the people, or an equal share if they are not counted."""
    is_part = grid.is_estimated & ~grid.is_national
    if not is_part[data.place].any():
        return np.ones(len(data))
    people = _on_grid(grid, 1.0 if population is None else population, "The population", is_part)
    if (people < 0).any():
        raise StGprError("A population is negative.", "Correct it.")
    among_siblings = np.zeros(grid.shape)
    np.add.at(among_siblings, grid.parent[is_part], people[is_part])
    weight = np.ones(len(data))
    for place in grid.lineage[data.place].T:
        rows = (place >= 0) & is_part[place]
        cell = data.sex[rows], data.age[rows], data.year[rows]
        total = among_siblings[grid.parent[place[rows]], *cell]
        weight[rows] *= people[place[rows], *cell] / np.where(total > 0, total, 1)
    # An empty place must not leave an age group with no weight at all.
    return np.maximum(weight, 1e-6)
