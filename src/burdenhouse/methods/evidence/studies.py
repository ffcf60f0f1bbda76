"""Published results as a caller gives them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from burdenhouse.methods.evidence.arrays import Floats, finite_numbers
from burdenhouse.methods.evidence.errors import reject

Z_95 = float(ndtri(0.975))
# A published RR may fall just outside its interval through rounding to two decimals.
_ROUNDING = 0.01


@dataclass(frozen=True, eq=False)
class Studies:
    """The results for one risk-cause pair: one entry in each array for every comparison.

    Continuous forms need the four exposure bounds; equal bounds are a point, and an upper bound that
    is NaN or infinite is an open-ended top category. Networks need the two category columns.
    ``covariates`` are bias covariates by name, 0 for the gold standard. Values are checked when fitted.
    """

    study_id: ArrayLike
    ln_rr: ArrayLike
    ln_rr_se: ArrayLike
    ref_risk_lower: ArrayLike | None = None
    ref_risk_upper: ArrayLike | None = None
    alt_risk_lower: ArrayLike | None = None
    alt_risk_upper: ArrayLike | None = None
    ref_risk_cat: ArrayLike | None = None
    alt_risk_cat: ArrayLike | None = None
    covariates: Mapping[str, ArrayLike] = field(default_factory=dict)


def ln_rr_from_interval(rr: ArrayLike, lower: ArrayLike, upper: ArrayLike) -> tuple[Floats, Floats]:
    """ln RR and its standard error, (ln upper - ln lower) / (2 x 1.96), from RRs and 95% intervals."""
    central = finite_numbers("The relative risk", rr)
    low = finite_numbers("The lower bound of the relative risk", lower, central.size)
    high = finite_numbers("The upper bound of the relative risk", upper, central.size)
    reject(
        (central <= 0) | (low <= 0) | (high <= 0),
        "A relative risk and its bounds must be above 0.",
        "Give them as ratios, not logarithms, and with more decimals if one was rounded to 0.",
    )
    reject(
        low >= high,
        "The lower bound of the relative risk is not below its upper bound.",
        "Correct the interval, or remove the row if it is the study's reference group.",
    )
    reject(
        (central < low - _ROUNDING) | (central > high + _ROUNDING),
        "The relative risk lies outside its own 95% interval.",
        "Check the three numbers against the publication.",
    )
    return np.log(central), (np.log(high) - np.log(low)) / (2 * Z_95)
