"""Stages 2 and 3 written plainly, one series at a time, to check and to time the array code against.

Stage 1 and the hyperparameters are taken as given. Countries only.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.linalg import cho_factor, cho_solve
from scipy.special import gamma, kv

from burdenhouse.methods.arrays import Array, Ints
from burdenhouse.methods.stgpr import Data, Grid, Tuning
from burdenhouse.methods.stgpr.borrowing import Borrowing
from burdenhouse.methods.stgpr.problem import Problem
from burdenhouse.methods.stgpr.process import LEAST_NOISE
from burdenhouse.methods.stgpr.spreads import SHORT_SCALE, Spreads
from burdenhouse.methods.stgpr.stage_one import fit_stage_one


@dataclass(frozen=True)
class Series:
    """One place, sex and age over the years, on the transformed scale."""

    index: tuple[int, int, int]
    mean: Array
    covariance: Array


def matern(distance: Array, length_scale: float, nu: float = 2) -> Array:
    x = 2 * np.sqrt(nu) * np.abs(distance) / length_scale
    with np.errstate(invalid="ignore"):
        return np.where(x == 0, 1.0, 2 ** (1 - nu) / gamma(nu) * x**nu * kv(nu, x))


def steps_to_common_ancestor(grid: Grid, place: int) -> Ints:
    """From ``place``, for each other place."""
    line = [place]
    while grid.parent[line[-1]] >= 0:
        line.append(grid.parent[line[-1]])
    steps = []
    for other in range(len(grid.places)):
        while other not in line:
            other = grid.parent[other]
        steps.append(line.index(other))
    return np.array(steps)


def stage_two(grid: Grid, data: Data, residual: Array, tuning: Tuning, by_row: Array, age: int) -> Array:
    """One series, by the published formula: every row of its sex is weighed for every year."""
    by_age = np.exp(-tuning.age_decay * np.abs(grid.age_midpoints[data.age] - grid.age_midpoints[age]) / 5)
    by_year = np.exp(-tuning.time_decay * np.abs(grid.years[:, None] - grid.years[data.year]))
    weight = by_year * (by_row * by_age)
    return weight @ residual / weight.sum(axis=1)


class Covariance:
    """Of a country's departure from its prior mean."""

    def __init__(self, grid: Grid, spreads: Spreads) -> None:
        self.spreads = spreads
        self.by_age = matern(grid.age_midpoints[:, None] - grid.age_midpoints, spreads.age_length_scale)
        gaps = (grid.years[:, None] - grid.years).astype(float)
        self.slow, self.short = matern(gaps, spreads.length_scale), matern(gaps, SHORT_SCALE)

    def between(self, one: tuple[Ints, ...], other: tuple[Ints, ...], doubt: float) -> Array:
        """Points are (sex, age, year)."""
        spreads, same_sex = self.spreads, one[0][:, None] == other[0]
        ages, years = np.ix_(one[1], other[1]), np.ix_(one[2], other[2])
        level = spreads.level**2 + spreads.age_pattern**2 * self.by_age[ages]
        level += spreads.age_jitter**2 * (ages[0] == ages[1])
        level *= (spreads.level_sex_odds + same_sex) / (spreads.level_sex_odds + 1)
        change = doubt * spreads.amplitude**2 * self.slow[years] + spreads.short_change**2 * self.short[years]
        change *= (spreads.change_sex_odds + same_sex) / (spreads.change_sex_odds + 1)
        change *= (spreads.change_age_odds + self.by_age[ages]) / (spreads.change_age_odds + 1)
        return doubt * level + change


def every_series(problem: Problem, tuning: Tuning) -> Iterator[Series]:
    """The default model. A country's covariance is factorised once, and serves all its series."""
    grid, data, spreads = problem.grid, problem.data, tuning.spreads
    assert spreads is not None
    borrowing = Borrowing(problem, fit_stage_one(problem, tuning.members))
    doubts, covariance = borrowing.level_doubt(tuning.zeta).sum(axis=1), Covariance(grid, spreads)
    years = np.arange(len(grid.years))
    for country in np.flatnonzero(grid.is_national).tolist():
        first, residual = borrowing.stage_one_for(country)
        steps, prior_mean = steps_to_common_ancestor(grid, country), first.copy()
        for sex in range(len(grid.sexes)):
            rows = (data.sex == sex) & (data.place != country)
            others, their_residual = data.take(rows), residual[rows]
            by_row = np.power(tuning.zeta, steps[others.place], dtype=float)
            for age in range(len(grid.age_labels)):
                prior_mean[sex, age] += stage_two(grid, others, their_residual, tuning, by_row, age)

        rows, doubt = data.place == country, doubts[country]
        own = data.take(rows)
        seen, loadings = own.cells[1:], borrowing.loadings(country, *own.cells)
        noise = (1 + spreads.understatement**2) * problem.response_variance[rows] + spreads.row**2
        total = covariance.between(seen, seen, doubt) + loadings @ loadings.T
        total += spreads.survey**2 * (own.survey[:, None] == own.survey)
        factor = cho_factor(total + np.diag(noise + LEAST_NOISE * problem.unit**2))
        solved = cho_solve(factor, problem.response[rows] - prior_mean[seen])
        for sex, age in np.ndindex(grid.shape[1:3]):
            points = np.full_like(years, sex), np.full_like(years, age), years
            effects = borrowing.loadings(country, np.full_like(years, country), *points)
            across = covariance.between(points, seen, doubt) + effects @ loadings.T
            prior = covariance.between(points, points, doubt) + effects @ effects.T
            mean = prior_mean[sex, age] + across @ solved
            yield Series((country, sex, age), mean, prior - across @ cho_solve(factor, across.T))
