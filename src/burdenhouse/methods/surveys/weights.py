"""The ensemble weights with the least mean Kolmogorov-Smirnov distance from subsets of measured people."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, sparse, special

from burdenhouse.methods.arrays import Array
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.families import FAMILIES, can_fit, fit, support
from burdenhouse.methods.surveys.errors import SurveyError
from burdenhouse.methods.surveys.samples import Sample, Ties

MINIMUM_SIZE = 30
_MOST_POINTS = 2000
_MOST_ROUNDS = 25
_CLOSE_ENOUGH = 2e-5
# Where the largest gap cannot be moved, as at a heap of zeros, the gaps at these quantiles settle the tie.
_ANCHOR_SHARES = np.array([0.1, 0.3, 0.5, 0.7, 0.9])
_ANCHOR_COST = 1e-3
_SMALLEST_WEIGHT = 1e-4
# In KS x root of the sample size: the gain over the best family that fitting to noise can give, and the gap
# between two families that noise can give.
_CHANCE_GAIN, _CHANCE_GAP = 0.3, 0.15
# A CV far beyond any exposure's, at which some family of the ensemble must still fit.
_EXTREME_CV = 1e6


@dataclass(frozen=True)
class WeightFit:
    #: The families with weight, which sums to 1.
    weights: Mapping[str, float]
    #: Mean distances over the subsets used. A family scores 1 in a subset that it cannot be fitted to.
    ks: float
    family_ks: Mapping[str, float]
    #: The share of the weight that went to the best single families, against over-fitting.
    shrinkage: float
    #: Positions of the subsets used, and of those left out as too small or without variation.
    used: tuple[int, ...]
    skipped: tuple[int, ...]
    #: The mean over the subsets used. No ensemble holds zeros, so ``ks`` is at least this.
    share_at_zero: float

    @property
    def ensemble(self) -> Ensemble:
        return Ensemble(self.weights)


def fit_weights(
    samples: Sequence[tuple[ArrayLike, ArrayLike | None]],
    minimum_size: float = MINIMUM_SIZE,
    ties: Ties = "rounded",
    shrink: bool = True,
) -> WeightFit:
    """One set of weights for all subsets, each a pair of values and survey weights (or None).

    Subsets count equally. One is left out if its effective size is under ``minimum_size``. An error's rows
    count through the subsets, one after another. With ``shrink``, the weights that minimise the distance
    are trusted only as far as they beat the best single family by more than chance.
    """
    usable = _usable(samples, minimum_size, ties)
    ordered = sorted(usable.values(), key=lambda each: (each.mean, each.sd, each.values.tobytes()))
    family_ks = {family: float(np.mean([_alone(family, each) for each in ordered])) for family in FAMILIES}
    alone = np.array(list(family_ks.values()))

    def mean_distance(ensemble: Ensemble) -> float:
        return float(np.mean([each.distance(ensemble) for each in ordered]))

    weights = _least_mean_distance([_Subset(each) for each in ordered])
    root_size = len(ordered) / np.sqrt(sum(1 / each.effective_size for each in ordered))
    gain = (alone.min() - mean_distance(_fit_for_any_spread(weights))) * root_size
    if gain < 0:
        # The tangents can stall short of a single family where the cut takes off much of the mass.
        weights, gain = np.eye(alone.size)[alone.argmin()], 0
    shrinkage = float(1 / (1 + (gain / _CHANCE_GAIN) ** 2)) if shrink else 0.0
    best_families = special.softmax(-alone * root_size / _CHANCE_GAP)
    mixture = _fit_for_any_spread((1 - shrinkage) * weights + shrinkage * best_families)
    return WeightFit(
        weights=dict(mixture.weights),
        ks=mean_distance(mixture),
        family_ks=family_ks,
        shrinkage=shrinkage,
        used=tuple(usable),
        skipped=tuple(position for position in range(len(samples)) if position not in usable),
        share_at_zero=float(np.mean([each.share_at_zero for each in ordered])),
    )


def _usable(
    samples: Sequence[tuple[ArrayLike, ArrayLike | None]], minimum_size: float, ties: Ties
) -> dict[int, Sample]:
    usable, rows_before = {}, 0
    for position, (values, survey_weights) in enumerate(samples):
        try:
            sample = Sample.of(values, survey_weights, ties)
        except SurveyError as error:
            raise SurveyError(error.rule, error.mend, (rows_before + row for row in error.rows)) from None
        rows_before += np.size(values)
        if sample is not None and round(sample.effective_size, 6) >= minimum_size:
            usable[position] = sample
    if not usable:
        raise SurveyError(
            f"No subset has values that vary and an effective size of {minimum_size:g} people or more.",
            "Merge the subsets into wider age groups, or give the ensemble's weights yourself.",
        )
    return usable


def _alone(family: str, sample: Sample) -> float:
    return sample.distance(Ensemble({family: 1})) if can_fit(family, sample.mean, sample.sd) else 1.0


def _fit_for_any_spread(weights: Array) -> Ensemble:
    kept = {
        family: float(weight)
        for family, weight in zip(FAMILIES, weights, strict=True)
        if weight >= _SMALLEST_WEIGHT
    }
    if not any(can_fit(family, 1.0, _EXTREME_CV) for family in kept):
        kept["lognormal"] = _SMALLEST_WEIGHT
    return Ensemble(kept)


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


def _least_mean_distance(subsets: Sequence[_Subset]) -> Array:
    """Linear programmes over a growing set of points, until no other point has a larger gap."""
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
