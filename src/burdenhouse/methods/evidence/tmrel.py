"""The theoretical minimum risk exposure level (TMREL) as the lowest point of a burden-weighted curve."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from burdenhouse.methods.arrays import Array
from burdenhouse.methods.evidence.columns import finite_numbers
from burdenhouse.methods.evidence.errors import EvidenceError, reject


def minimum_risk_level(
    levels: Sequence[ArrayLike],
    ln_rr: Sequence[ArrayLike],
    burden: ArrayLike,
    *,
    scale: str = "log",
    within: tuple[float, float] | None = None,
) -> Array:
    """The exposure that minimises the sum over causes of burden x ln RR (``log``) or burden x RR (``rr``).

    Each cause has its own rising ``levels`` and its ``ln_rr``, as [level] or [level, draw]. Curves are
    straight between their points and flat past their ends. ``burden`` is [cause], or [stratum, cause]
    for a TMREL in each stratum. The result is [draw] or [stratum, draw]; ties go to the lowest level.
    Rows in an error are causes, or strata where the burden is at fault.
    """
    if scale not in ("log", "rr"):
        raise EvidenceError(f"The TMREL's scale is {scale!r}.", "Give log or rr.")
    weights = _checked_burden(burden, len(levels))
    grids, curves = _checked_curves(levels, ln_rr)
    candidates = np.unique(np.concatenate(grids))
    if within is not None:
        if not (np.isfinite(within).all() and within[0] <= within[1]):
            raise EvidenceError(
                f"The TMREL's search range is {within}.", "Give a lower and an upper exposure."
            )
        candidates = np.unique(np.append(np.clip(candidates, *within), within))

    draws = max(curve.shape[1] for curve in curves)
    risks = np.empty((len(curves), candidates.size, draws))
    for cause, (grid, curve) in enumerate(zip(grids, curves, strict=True)):
        values = curve if scale == "log" else np.exp(curve)
        risks[cause] = np.column_stack([np.interp(candidates, grid, column) for column in values.T])

    best = np.empty((len(weights), draws))
    for stratum, shares in enumerate(weights / weights.sum(axis=1, keepdims=True)):
        total = np.tensordot(shares, risks, axes=1)
        # The allowance keeps rounding from choosing among the points of a flat stretch.
        best[stratum] = candidates[np.argmax(total <= total.min(axis=0) + 1e-12, axis=0)]
    return best if np.ndim(burden) == 2 else best[0]


def _checked_burden(burden: ArrayLike, causes: int) -> Array:
    weights = np.atleast_2d(np.asarray(burden, dtype=float))
    if weights.ndim != 2 or weights.shape[1] != causes or not causes:
        raise EvidenceError(
            f"The burden has the shape {np.shape(burden)}, for {causes} curves.", "Give one for each curve."
        )
    reject(
        ~(np.isfinite(weights) & (weights >= 0)).all(axis=1) | ~weights.any(axis=1),
        "The burden that weights the curves is blank, negative, or 0 for every cause.",
        "Give deaths or DALYs for each cause, with at least one above 0.",
    )
    return weights


def _checked_curves(
    levels: Sequence[ArrayLike], ln_rr: Sequence[ArrayLike]
) -> tuple[list[Array], list[Array]]:
    if len(levels) != len(ln_rr):
        raise EvidenceError(f"There are {len(levels)} grids for {len(ln_rr)} curves.", "Give one for each.")
    grids = [finite_numbers("A curve's level", grid) for grid in levels]
    curves = [np.atleast_2d(np.asarray(curve, dtype=float).T).T for curve in ln_rr]
    draws = max(curve.shape[1] for curve in curves)
    reject(
        [
            grid.size < 2
            or not (np.diff(grid) > 0).all()
            or curve.shape not in ((grid.size, 1), (grid.size, draws))
            or not np.isfinite(curve).all()
            for grid, curve in zip(grids, curves, strict=True)
        ],
        "A curve needs two or more rising levels, a value at each, and as many draws as the others.",
        "Sort its points and fill in the blanks.",
    )
    return grids, curves
