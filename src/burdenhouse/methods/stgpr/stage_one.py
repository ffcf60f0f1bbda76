"""Stage 1: for each sex, age effects, a time trend and covariates, with random intercepts for places.

The intercepts, and one for each survey, steady the coefficients. As in GBD they are left out of the
prediction, so that stage 2 sees them.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from burdenhouse.methods.arrays import Array, Flags, Ints
from burdenhouse.methods.stgpr.inputs import Grid
from burdenhouse.methods.stgpr.mixed import MixedFit, NestedModel
from burdenhouse.methods.stgpr.problem import TREND, Problem

# Weak priors, in typical spreads: the change in a decade, the effect of one SD of a covariate, an SD.
_TREND_SD, _COVARIATE_SD, _TYPICAL_SD = 0.25, 0.5, 0.3


@dataclass(frozen=True)
class Member:
    """One set of covariates, its weight in the ensemble, and its variance components for each sex."""

    covariates: tuple[str, ...]
    weight: float
    variances: tuple[tuple[float, ...], ...]


@dataclass(frozen=True)
class SexFit:
    """``slopes`` and their ``covariance`` follow the problem's predictors."""

    ages: Ints
    age_effects: Array
    slopes: Array
    covariance: Array
    variances: Array


def level_names(grid: Grid) -> list[str]:
    """What each variance component describes."""
    tiers = int(grid.depth[~grid.is_estimated].max(initial=0))
    groups = (
        ["super-region", "region"][-tiers:] if tiers in (1, 2) else [f"level {n + 1}" for n in range(tiers)]
    )
    return ["survey", "subnational", "country", *groups, "residual"]


def place_kinds(grid: Grid) -> Ints:
    """Each place's position in ``level_names``. A root above the countries is the intercept: -1."""
    above = np.where(grid.depth > 0, 2 + grid.depth, -1)
    return np.where(grid.is_national, 2, np.where(grid.is_estimated, 1, above))


def slope_prior_sds(problem: Problem) -> Array:
    return problem.unit * np.array(
        [_TREND_SD if name == TREND else _COVARIATE_SD for name in problem.predictors]
    )


def age_basis(grid: Grid, ages: Ints) -> Array:
    """[age, observed age]: straight lines between the observed ages, and flat beyond them."""
    return np.column_stack(
        [np.interp(grid.age_midpoints, grid.age_midpoints[ages], one) for one in np.eye(len(ages))]
    )


class SexModel:
    """One sex's regression, ready to be fitted with any of the covariates."""

    def __init__(self, problem: Problem, sex: int, among: Flags | bool = True) -> None:
        grid, rows = problem.grid, (problem.data.sex == sex) & among
        data = problem.data.take(rows)
        self._problem, self._sex = problem, sex
        ages = np.unique(data.age)
        self._ages = ages[np.argsort(grid.age_midpoints[ages])]
        self._centre = float(problem.response[rows].mean())
        design = np.column_stack(
            [data.age[:, None] == self._ages, *(values[data.cells] for values in problem.predictors.values())]
        )
        places = len(grid.places)
        visits, visit = np.unique(data.survey * places + data.place, return_inverse=True)
        self._model = NestedModel.of(
            design,
            problem.response[rows] - self._centre,
            problem.weight[rows],
            node=places + visit,
            parent=np.append(grid.parent, visits % places),
            kind=np.append(place_kinds(grid), np.zeros_like(visits)),
            kinds=len(level_names(grid)) - 1,
        )

    def fit(self, covariates: Sequence[str], variances: Sequence[float] | None = None) -> SexFit:
        problem, ages = self._problem, len(self._ages)
        used = np.flatnonzero([name == TREND or name in covariates for name in problem.predictors])
        model = self._model.with_columns(np.append(np.arange(ages), ages + used))
        precision = np.append(np.zeros(ages), slope_prior_sds(problem)[used] ** -2)
        found: MixedFit = (
            model.reml(_TYPICAL_SD * problem.unit, precision)
            if variances is None
            else model.given(np.array(variances), precision)
        )
        slopes, covariance = np.zeros(len(problem.predictors)), np.zeros((len(problem.predictors),) * 2)
        slopes[used], covariance[np.ix_(used, used)] = (
            found.coefficients[ages:],
            found.covariance[ages:, ages:],
        )
        return SexFit(
            self._ages, found.coefficients[:ages] + self._centre, slopes, covariance, found.variances
        )

    def average(self, members: Sequence[Member]) -> SexFit:
        """The members' weighted mean. Their disagreement adds to the covariance."""
        fits = [self.fit(member.covariates, member.variances[self._sex]) for member in members]

        def mean(values: list[Array]) -> Array:
            return np.average(values, axis=0, weights=[member.weight for member in members])

        slopes = mean([fit.slopes for fit in fits])
        return SexFit(
            self._ages,
            mean([fit.age_effects for fit in fits]),
            slopes,
            mean([fit.covariance + np.outer(fit.slopes - slopes, fit.slopes - slopes) for fit in fits]),
            mean([fit.variances for fit in fits]),
        )


@dataclass(frozen=True)
class StageOne:
    members: Sequence[Member]
    sexes: tuple[SexFit, ...]
    prediction: Array


def fit_stage_one(problem: Problem, members: Sequence[Member]) -> StageOne:
    fits = tuple(SexModel(problem, sex).average(members) for sex in range(len(problem.grid.sexes)))
    return StageOne(members, fits, predictions(problem, fits))


def predictions(problem: Problem, fits: Sequence[SexFit]) -> Array:
    prediction = np.zeros(problem.grid.shape)
    for sex, fit in enumerate(fits):
        prediction[:, sex] = (age_basis(problem.grid, fit.ages) @ fit.age_effects)[:, None]
        for slope, values in zip(fit.slopes, problem.predictors.values(), strict=True):
            prediction[:, sex] += slope * values[:, sex]
    return prediction
