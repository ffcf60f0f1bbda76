"""Published results as a caller gives them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from numpy.typing import ArrayLike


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
