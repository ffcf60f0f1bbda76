"""The linear model behind an age-sex pattern, and the search for its variances.

Everything here is in units of the typical spread.
"""

from typing import NamedTuple

import numpy as np
from scipy import optimize, sparse

from burdenhouse.methods.arrays import Array, Ints
from burdenhouse.methods.surveys.observations import Observations, runs

# The prior median of one survey's scatter about the pattern.
PRIOR_SCATTER = 0.15
_LOG_REACH = 5.0
# Surveys differ in more than their ages, so all comparisons between them count as this many at most.
_SURVEYS_WORTH = 10


class Evidence(NamedTuple):
    """-2 ln likelihood of a pattern f is deviance - 2 f'score + f'information f."""

    information: Array
    score: Array
    deviance: float


class Contrasts:
    """A linear model for the rows, with a free level for each place and a random one for each survey."""

    def __init__(
        self, rows: Observations, design: Array, response: Array, sampling: Array, concentration: Array
    ) -> None:
        place, place_first = runs(rows.place)
        self.survey, first = runs(rows.place, rows.survey, rows.year)
        self.place = place[first]
        columns = np.column_stack([design, response])
        self.columns = columns - columns[place_first][place]
        self.sampling, self.concentration = sampling, concentration
        levels = _weighted_means(self.survey, np.ones_like(response), response[:, None])[0]
        from_place = levels - _weighted_means(self.place, np.ones(first.size), levels)[0][self.place]
        comparisons = max(first.size - place_first.size, 1)
        between_surveys = max(float(np.sum(from_place**2)) / comparisons, 0.25)
        self.level_variance = between_surveys * max(1, comparisons / _SURVEYS_WORTH)

    def evidence(self, scatter: float) -> Evidence:
        weight = 1 / (self.sampling + scatter**2 * self.concentration)
        surveys, survey_precision = _weighted_means(self.survey, weight, self.columns)
        survey_weight = 1 / (1 / survey_precision + self.level_variance)
        places, place_precision = _weighted_means(self.place, survey_weight, surveys)
        within = self.columns - surveys[self.survey]
        within *= np.sqrt(weight)[:, None]
        between = (surveys - places[self.place]) * np.sqrt(survey_weight)[:, None]
        products = within.T @ within + between.T @ between
        log_determinant = (
            np.log(survey_precision / survey_weight).sum()
            + np.log(place_precision).sum()
            - np.log(weight).sum()
        )
        return Evidence(products[:-1, :-1], products[:-1, -1], products[-1, -1] + log_determinant)


def _weighted_means(group: Ints, weight: Array, columns: Array) -> tuple[Array, Array]:
    total = np.bincount(group, weight).astype(np.float64)
    starts = np.concatenate([[0], np.cumsum(np.bincount(group))])
    return sparse.csr_array((weight / total[group], np.arange(group.size), starts)) @ columns, total


def update(evidence: Evidence, prior: Array) -> tuple[float, Array, Array]:
    """-2 ln marginal likelihood, with r and P: the posterior has mean Cr and covariance C - CPC."""
    factor = np.eye(prior.shape[0]) + evidence.information @ prior
    solved = np.asarray(
        np.linalg.solve(factor, np.column_stack([evidence.information, evidence.score])), float
    )
    precision, pull = solved[:, :-1], solved[:, -1]
    deviance = evidence.deviance + np.linalg.slogdet(factor)[1] - evidence.score @ prior @ pull
    return float(deviance), pull, (precision + precision.T) / 2


def _penalty(log_ratio: Array) -> tuple[float, Array]:
    """-2 ln prior and its gradient: Student's t with 4 degrees of freedom, so that data can overrule it."""
    return float(5 * np.log1p(log_ratio**2 / 4).sum()), 10 * log_ratio / (4 + log_ratio**2)


def best_scatter(contrasts: Contrasts, prior: Array) -> float:
    def deviance(log_ratio: float) -> float:
        evidence = contrasts.evidence(PRIOR_SCATTER * np.exp(log_ratio))
        return update(evidence, prior)[0] + _penalty(np.array(log_ratio))[0]

    best = optimize.minimize_scalar(deviance, bounds=(-_LOG_REACH, _LOG_REACH), options={"xatol": 0.03})
    return float(PRIOR_SCATTER * np.exp(best.x))


def best_log_sds(evidence: Evidence, parts: Array, start: Array) -> Array:
    def deviance(log_sds: Array) -> tuple[float, Array]:
        variances = np.exp(2 * log_sds)
        fit, pull, precision = update(evidence, np.tensordot(variances, parts, 1))
        penalty, penalty_gradient = _penalty(log_sds)
        gradient = 2 * variances * np.tensordot(parts, precision - np.outer(pull, pull), 2)
        return fit - evidence.deviance + penalty, gradient + penalty_gradient

    bounds = [(-_LOG_REACH, _LOG_REACH)] * start.size
    options = {"gtol": 0.01, "ftol": 1e-12, "maxfun": 60}
    return optimize.minimize(deviance, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options).x
