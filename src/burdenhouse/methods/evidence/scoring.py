"""The burden of proof: how much of an effect survives the disagreement between studies.

GBD 2021 risk factors appendix, sections 2.1.5 to 2.1.7.
"""

import numpy as np
from scipy.special import ndtr, ndtri

from burdenhouse.methods.arrays import Array
from burdenhouse.methods.draws import Z_95

Z_ONE_SIDED = float(ndtri(0.95))
_STAR_LIMITS = np.log([1.0, 1.15, 1.5, 1.85])
NO_SCORE = "There is no score: the 95% interval includes no effect even before heterogeneity is added."


def cautious_gamma(gamma: float, gamma_sd: float) -> float:
    """The high quantile of the variance between studies that guards against having few of them."""
    return gamma + 2 * gamma_sd


def risk_outcome_score(effect: float, inner_sd: float, outer_sd: float, size: float) -> float | None:
    """``size`` x the 5th percentile of the effect's magnitude; None if its inner interval includes 0."""
    if abs(effect) <= Z_95 * inner_sd:
        return None
    return float(size * (abs(effect) - Z_ONE_SIDED * outer_sd))


def star_rating(score: float | None) -> int:
    return 0 if score is None else 1 + int((score > _STAR_LIMITS).sum())


def egger_p(standardized_residuals: Array) -> float:
    """The one-sided p-value that residuals grow with their SDs; GBD flags a pair below 0.05.

    Regressing residuals on their SDs through the origin, weighted, gives their standardised mean.
    """
    return float(ndtr(-abs(standardized_residuals.mean()) * np.sqrt(standardized_residuals.size)))
