"""The ensemble weights with the least mean Kolmogorov-Smirnov distance from subsets of measured people."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from burdenhouse.methods.arrays import Array
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.families import FAMILIES, can_fit
from burdenhouse.methods.surveys.errors import SurveyError
from burdenhouse.methods.surveys.samples import Sample
from burdenhouse.methods.surveys.weight_search import least_mean_distance

# In people, by Kish's effective size.
_MINIMUM_SIZE = 30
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


def fit_weights(samples: Sequence[tuple[ArrayLike, ArrayLike | None]], shrink: bool = True) -> WeightFit:
    """One set of weights for all subsets, each a pair of values and survey weights (or None).

    Subsets count equally, and small ones are left out. An error's rows count through the subsets, one after
    another. With ``shrink``, the weights that minimise the distance are trusted only as far as they beat the
    best single family by more than chance.
    """
    usable = _usable(samples)
    ordered = sorted(usable.values(), key=lambda each: (each.mean, each.sd, each.values.tobytes()))
    family_ks = {family: float(np.mean([_alone(family, each) for each in ordered])) for family in FAMILIES}
    alone = np.array(list(family_ks.values()))

    def mean_distance(ensemble: Ensemble) -> float:
        return float(np.mean([each.distance(ensemble) for each in ordered]))

    weights = least_mean_distance(ordered)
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


def _usable(samples: Sequence[tuple[ArrayLike, ArrayLike | None]]) -> dict[int, Sample]:
    usable, rows_before = {}, 0
    for position, (values, survey_weights) in enumerate(samples):
        try:
            sample = Sample.of(values, survey_weights, "rounded")
        except SurveyError as error:
            raise SurveyError(error.rule, error.mend, (rows_before + row for row in error.rows)) from None
        rows_before += np.size(values)
        if sample is not None and round(sample.effective_size, 6) >= _MINIMUM_SIZE:
            usable[position] = sample
    if not usable:
        raise SurveyError(
            f"No subset has values that vary and an effective size of {_MINIMUM_SIZE} people or more.",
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
