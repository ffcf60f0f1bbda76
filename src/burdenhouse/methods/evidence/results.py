"""What every form of fit returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from burdenhouse.methods.arrays import Array, Flags
from burdenhouse.methods.evidence.scoring import Z_ONE_SIDED


@dataclass(frozen=True, eq=False)
class RowResults:
    """One entry for each input row, in the order given. Residuals are observed minus predicted ln RR."""

    prediction: Array
    residual: Array
    standardized_residual: Array
    trimmed: Flags


@dataclass(frozen=True, eq=False)
class FittedCurve:
    """ln RR at each of ``levels``, or in each of ``categories``; the other is None.

    There are three widths of uncertainty. ``inner`` is that of the mean alone and ``outer`` adds
    heterogeneity: these are the published method's, and take the curve's shape as known. ``total``
    adds the doubt about the shape, and equals ``outer`` for forms that have none.

    A spread is a signed SD: ``ln_rr + score x spread`` is a draw from one standard normal score.
    Loadings are [point, score], for several independent scores: ``ln_rr + loadings @ scores``. Both
    give each point the same interval; only loadings also get every contrast between two points right.
    """

    levels: Array | None
    categories: tuple[str, ...] | None
    ln_rr: Array
    inner_spread: Array
    outer_spread: Array
    inner_loadings: Array
    outer_loadings: Array
    shape_loadings: Array

    @property
    def total_loadings(self) -> Array:
        return np.hstack([self.outer_loadings, self.shape_loadings])

    @property
    def ln_bprf(self) -> Array:
        """The burden-of-proof function: the outer 5th or 95th percentile, on the side of no effect."""
        return self.ln_rr - Z_ONE_SIDED * self.outer_spread


@dataclass(frozen=True)
class Contrast:
    """One pair of a network's categories, turned so that ``ln_rr`` is not negative."""

    reference: str
    alternative: str
    ln_rr: float
    inner_sd: float
    outer_sd: float
    score: float | None
    stars: int


@dataclass(frozen=True, eq=False)
class EvidenceFit:
    """A fitted risk-cause pair.

    ``beta`` multiplies the fitted shape (spline, IER), or is ln RR per unit (log-linear), ln RR
    (dichotomous) or the ln RR of the best-scoring contrast (categorical). ``gamma`` is the variance
    of that quantity between studies. ``notes`` lists every fallback that was applied.
    """

    form: str
    score: float | None
    stars: int
    beta: float
    beta_se: float
    gamma: float
    gamma_sd: float
    egger_p: float
    selected_covariates: tuple[str, ...]
    notes: tuple[str, ...]
    rows: RowResults
    curve: FittedCurve
    score_range: tuple[float, float] | None = None
    contrasts: tuple[Contrast, ...] = ()
    parameters: Mapping[str, float] = field(default_factory=dict)
