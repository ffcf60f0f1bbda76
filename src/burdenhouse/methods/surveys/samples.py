"""Measured people as a weighted empirical distribution, and an ensemble's distance from it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from burdenhouse.methods.arrays import Array
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.surveys.errors import SurveyError, reject
from burdenhouse.methods.surveys.observations import runs

#: "step" is the textbook statistic. "rounded" aims at the middle of the step that tied values make.
Ties = Literal["step", "rounded"]


@dataclass(frozen=True)
class Sample:
    """At each distinct value the empirical CDF is ``middle``, give or take ``half_step``."""

    values: Array
    middle: Array
    half_step: Array
    mean: float
    sd: float
    #: Kish's: the size of an unweighted sample with the same precision.
    effective_size: float
    share_at_zero: float

    @classmethod
    def of(cls, values: ArrayLike, survey_weights: ArrayLike | None, ties: Ties) -> "Sample | None":
        """None unless at least two different values have weight."""
        if ties not in ("step", "rounded"):
            raise SurveyError(f"Ties cannot be treated as {ties!r}.", "Use step or rounded.")
        values, weights = _checked(values, survey_weights)
        order = np.lexsort((weights, values))
        order = order[weights[order] > 0]
        if not order.size or values[order[0]] == values[order[-1]]:
            return None
        values, weights = values[order], weights[order] / weights.max()
        weights /= weights.sum()
        mean = float(np.sum(weights * values))
        tie, first = runs(values)
        step, distinct = np.add.reduceat(weights, first), values[first]
        # A heap at zero is people with no exposure, not rounding.
        people = np.where(distinct > 0, np.bincount(tie), 1) if ties == "rounded" else 1
        return cls(
            values=distinct,
            middle=np.cumsum(step) - step / 2,
            half_step=step / (2 * people),
            mean=mean,
            sd=float(np.sqrt(np.sum(weights * (values - mean) ** 2))),
            effective_size=float(1 / np.sum(weights**2)),
            share_at_zero=float(step[0]) if distinct[0] == 0 else 0.0,
        )

    def distance(self, ensemble: Ensemble) -> float:
        fitted = ensemble.cdf(self.values, self.mean, self.sd)
        return float(np.max(np.abs(fitted - self.middle) + self.half_step))


def _checked(values: ArrayLike, survey_weights: ArrayLike | None) -> tuple[Array, Array]:
    values = np.asarray(values, dtype=np.float64)
    weights = np.ones_like(values) if survey_weights is None else np.asarray(survey_weights, dtype=np.float64)
    if values.ndim != 1 or weights.shape != values.shape:
        raise SurveyError(
            "The values and survey weights do not pair up.", "Give one of each for each person."
        )
    reject(
        ~np.isfinite(values), "the value is not a finite number.", "Leave out people who were not measured."
    )
    reject(
        values < 0,
        "an ensemble cannot hold a negative value.",
        "Remove codes for missing values, or add a constant to a scale that runs below 0.",
    )
    reject(~((weights >= 0) & (weights < np.inf)), "the survey weight must be 0 or more.", "Correct it.")
    return values, weights


def ks_statistic(
    weights: Ensemble | Mapping[str, float],
    values: ArrayLike,
    survey_weights: ArrayLike | None = None,
    ties: Ties = "step",
) -> float:
    """The Kolmogorov-Smirnov distance of the values from the ensemble with their weighted mean and SD."""
    sample = Sample.of(values, survey_weights, ties)
    if sample is None:
        raise SurveyError(
            "The values do not vary.", "Give at least two different values with weight above 0."
        )
    return sample.distance(weights if isinstance(weights, Ensemble) else Ensemble(weights))
