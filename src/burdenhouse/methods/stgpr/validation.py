"""Predictions for surveys that the model has not seen."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from burdenhouse.methods.arrays import Array, Flags
from burdenhouse.methods.draws import Z_95
from burdenhouse.methods.stgpr.inputs import Data
from burdenhouse.methods.stgpr.problem import Problem
from burdenhouse.methods.stgpr.process import Family, Prior
from burdenhouse.methods.stgpr.stage_one import Member, StageOne, fit_stage_one

LEAST_SURVEYS = 3


@dataclass(frozen=True, eq=False)
class Validation:
    """For each row of the data, its held-out prediction and 95% predictive bounds, on the natural scale.

    They are NaN in a row whose fold holds all of one sex's data. ``n`` counts the other rows.
    """

    prediction: Array
    lower: Array
    upper: Array
    n: int
    rmse: float
    coverage: float


@dataclass(frozen=True)
class Fold:
    held_out: Flags
    training: Problem
    stage_one: StageOne


def make_folds(problem: Problem, members: Sequence[Member]) -> list[Fold]:
    if len(np.unique(problem.data.survey)) < LEAST_SURVEYS:
        return []
    fold = problem.survey_folds()
    splits = ((fold == number, problem.take(fold != number)) for number in np.unique(fold))
    return [Fold(held, rest, fit_stage_one(rest, members)) for held, rest in splits if rest.has_every_sex]


def predict(prior: Prior, new: Data) -> Array:
    """Three rows: the prediction for each new observation, and its lower and upper 95% bounds."""
    mean, variance = np.empty((2, len(new)))
    head = prior.chain[new.place, 0]
    for place in np.unique(head):
        mean[head == place], variance[head == place] = Family(prior, place).predict(new.take(head == place))
    scale = prior.problem.scale
    centre = scale.back(mean)
    transformed, natural = prior.errors_of(new, centre)
    reach = Z_95 * np.sqrt(variance + transformed)
    # Sampling error joins on the natural scale, where a small sample can find nobody exposed.
    below, above = (
        np.hypot(scale.back(mean + way * reach) - centre, Z_95 * np.sqrt(natural)) for way in (-1, 1)
    )
    return np.clip([centre, centre - below, centre + above], *scale.limits)


def validate(
    problem: Problem, folds: Sequence[Fold], prior_of: Callable[[Problem, StageOne], Prior]
) -> Validation | None:
    if not folds:
        return None
    results = np.full((3, len(problem.data)), np.nan)
    for fold in folds:
        prior = prior_of(fold.training, fold.stage_one)
        results[:, fold.held_out] = predict(prior, problem.data.take(fold.held_out))
    tested = ~np.isnan(results[0])
    (prediction, lower, upper), value = results[:, tested], problem.data.value[tested]
    return Validation(
        problem.in_callers_order(results[0]),
        problem.in_callers_order(results[1]),
        problem.in_callers_order(results[2]),
        n=int(tested.sum()),
        rmse=float(np.sqrt(np.mean((prediction - value) ** 2))),
        coverage=float(np.mean((lower <= value) & (value <= upper))),
    )
