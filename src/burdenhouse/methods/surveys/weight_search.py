"""The search for the weights with the least mean Kolmogorov-Smirnov distance, by linear programmes."""

from collections.abc import Sequence

import numpy as np
from scipy import optimize, sparse

from burdenhouse.methods.arrays import Array
from burdenhouse.methods.families import FAMILIES, can_fit, fit, support
from burdenhouse.methods.surveys.errors import SurveyError
from burdenhouse.methods.surveys.samples import Sample

_MOST_POINTS = 2000
_MOST_ROUNDS = 25
_CLOSE_ENOUGH = 2e-5
# Where the largest gap cannot be moved, as at a heap of zeros, the gaps at these quantiles settle the tie.
_ANCHOR_SHARES = np.array([0.1, 0.3, 0.5, 0.7, 0.9])
_ANCHOR_COST = 1e-3


def least_mean_distance(samples: Sequence[Sample]) -> Array:
    """A weight for each family. More points are watched in each round, until no other has a larger gap."""
    subsets = [_Subset(sample) for sample in samples]
    slack_costs = np.append(1, np.full(_ANCHOR_SHARES.size, _ANCHOR_COST))
    costs = np.concatenate([np.zeros(len(FAMILIES)), np.tile(slack_costs, len(subsets))])
    is_weight = (np.arange(costs.size) < len(FAMILIES)).astype(np.float64)
    best = weights = np.full(len(FAMILIES), 1 / len(FAMILIES))
    least = sum(subset.watch_worst(weights) for subset in subsets)
    for _ in range(_MOST_ROUNDS):
        slopes, limits, slacks = zip(*(subset.constraints(best) for subset in subsets), strict=True)
        slack = np.concatenate([each + slack_costs.size * position for position, each in enumerate(slacks)])
        uses_slack = sparse.csr_array((-np.ones(slack.size), slack, np.arange(slack.size + 1)))
        matrix = sparse.hstack([sparse.csr_array(np.vstack(slopes)), uses_slack])
        solved = optimize.linprog(costs, matrix, np.concatenate(limits), [is_weight], [1], method="highs-ds")
        if not solved.success:
            raise SurveyError(
                f"The search for ensemble weights failed: {solved.message}", "Give the weights yourself."
            )
        # The trace of lognormal keeps a subset's CDF defined if all the weight is on what it cannot fit.
        weights = np.maximum(solved.x[: len(FAMILIES)], 1e-9 * (np.array(FAMILIES) == "lognormal"))
        cost = sum(subset.watch_worst(weights) for subset in subsets)
        if cost < least:
            best, least = weights, cost
        if abs(least - solved.fun) < _CLOSE_ENOUGH * len(subsets):
            break
    return best


class _Subset:
    """The families' CDFs at a sample's values, and the points at which the search watches the gap."""

    def __init__(self, sample: Sample) -> None:
        chosen = np.arange(sample.values.size)
        if chosen.size > _MOST_POINTS:
            shares = np.linspace(0, sample.middle[-1], _MOST_POINTS)
            chosen = np.unique(np.searchsorted(sample.middle, shares))
        self.middle, self.half_step = sample.middle[chosen], sample.half_step[chosen]
        lower, upper = support(sample.mean, sample.sd)
        levels = np.clip(np.concatenate([[0], sample.values[chosen], [np.inf]]), lower, upper)
        below = np.zeros((levels.size, len(FAMILIES)))
        for column, family in enumerate(FAMILIES):
            if can_fit(family, sample.mean, sample.sd):
                below[:, column] = fit(family, sample.mean, sample.sd).cdf(levels)
        self.below, self.inside = below[1:-1] - below[0], below[-1] - below[0]
        self.anchors = np.minimum(np.searchsorted(self.middle, _ANCHOR_SHARES), chosen.size - 1)
        #: Rows for the fitted CDF being too high and too low.
        self.watched = np.zeros((2, chosen.size), np.bool_)
        self.stretches = np.array_split(np.arange(chosen.size), min(chosen.size, 6))

    def watch_worst(self, weights: Array) -> float:
        """Start watching the largest gaps of these weights in each stretch, and return their cost."""
        gap = self.below @ weights / (self.inside @ weights) - self.middle
        excess = np.array([gap, -gap]) + self.half_step
        for stretch in self.stretches:
            worst = stretch[np.argmax(excess[:, stretch], axis=1)]
            self.watched[[0, 1], worst] |= excess[[0, 1], worst] > 0.6 * excess.max()
        return float(excess.max() + _ANCHOR_COST * np.abs(gap[self.anchors]).sum())

    def constraints(self, weights: Array) -> tuple[Array, Array, Array]:
        """Rows of (slopes @ new weights - slack <= limit), and which of this subset's slacks each uses.

        The ensemble is renormalised after it is cut, which is nearly linear: this is its tangent.
        """
        watched_side, watched = np.nonzero(self.watched)
        points = np.concatenate([watched, self.anchors, self.anchors])
        sign = 1 - 2 * np.concatenate([watched_side, np.repeat([0, 1], self.anchors.size)])
        slack = np.concatenate([np.zeros_like(watched), 1 + np.tile(np.arange(self.anchors.size), 2)])
        mass = self.inside @ weights
        fitted = self.below[points] @ weights / mass
        slopes = (self.below[points] - fitted[:, None] * self.inside) / mass
        limit = sign * (self.middle[points] - fitted) - self.half_step[points] * (slack == 0)
        return sign[:, None] * slopes, limit, slack
