"""Which regressions make up stage 1, and with what weights."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from burdenhouse.methods.arrays import Array
from burdenhouse.methods.stgpr.problem import TREND, Problem
from burdenhouse.methods.stgpr.stage_one import Member, SexModel, age_basis

_MOST_CANDIDATES = 64
_LEAST_WEIGHT = 1e-3


def choose_members(problem: Problem) -> tuple[Member, ...]:
    """One regression on every covariate, or subsets of them weighted by held-out error."""
    names = tuple(name for name in problem.predictors if name != TREND)
    models = [SexModel(problem, sex) for sex in range(len(problem.grid.sexes))]
    signs = np.array([problem.settings.covariate_signs.get(name, 0) for name in problem.predictors])
    members = []
    for subset in _subsets(names) if problem.settings.stage_one == "ensemble" else [names]:
        fits = [model.fit(subset) for model in models]
        if all((fit.slopes * signs >= 0).all() for fit in fits):
            members.append(Member(subset, 1.0, tuple(tuple(fit.variances.tolist()) for fit in fits)))
    if len(members) == 1:
        return tuple(members)
    weights = _weights(problem, members)
    weights = np.where(weights >= _LEAST_WEIGHT * weights.max(), weights, 0)
    return tuple(
        replace(member, weight=float(weight))
        for member, weight in zip(members, weights / weights.sum(), strict=True)
        if weight
    )


def _subsets(names: tuple[str, ...]) -> list[tuple[str, ...]]:
    """Every subset, or where they are too many, the smallest ones and the whole set."""
    subsets: list[tuple[str, ...]] = []
    for size in range(len(names) + 1):
        larger = list(combinations(names, size))
        if size > 1 and len(subsets) + len(larger) > _MOST_CANDIDATES:
            return [*subsets, names]
        subsets += larger
    return subsets


def _weights(problem: Problem, members: list[Member]) -> Array:
    """RMSE^-n, the likelihood of the errors in n held-out countries, or surveys if countries are few."""
    by_country = len(np.unique(problem.country)) >= problem.settings.folds
    folds = problem.country_folds(problem.settings.folds) if by_country else problem.survey_folds()
    units = len(np.unique(problem.country if by_country else problem.data.survey))
    squares = np.full(len(members), 1e-12 * problem.unit**2)
    for fold in np.unique(folds):
        for sex in range(len(problem.grid.sexes)):
            rows, training = ((problem.data.sex == sex) & side for side in (folds == fold, folds != fold))
            if not training.any():
                continue
            held, model = problem.data.take(rows), SexModel(problem, sex, training)
            predictors = np.column_stack([values[held.cells] for values in problem.predictors.values()])
            for number, member in enumerate(members):
                fit = model.fit(member.covariates, member.variances[sex])
                by_age = age_basis(problem.grid, fit.ages) @ fit.age_effects
                error = problem.response[rows] - by_age[held.age] - predictors @ fit.slopes
                squares[number] += problem.weight[rows] @ error**2
    return (squares / squares.min()) ** (-units / 2)
