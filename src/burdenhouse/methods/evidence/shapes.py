"""A fitted dose-response shape, and how much the data leave it in doubt.

The published method draws one multiplier for the whole curve, as though its shape were known. What is
here is our addition: it widens the ``total`` intervals, and never touches a score.
"""

from typing import Protocol

import numpy as np

from burdenhouse.methods.arrays import Array, Flags
from burdenhouse.methods.evidence.rows import Rows

# Components are dropped while no level loses more than this share of its variance.
_VARIANCE_LOST = 0.01


class Shape(Protocol):
    def ln_rr(self, lower: Array, upper: Array) -> Array:
        """ln(mean RR) over each interval, against a fixed exposure."""

    def deviations(self, lower: Array, upper: Array) -> Array:
        """How ``ln_rr`` moves with each of some independent standard normal errors, on a last axis."""


class StraightLine:
    """ln RR in proportion to exposure, which leaves no shape to doubt."""

    def __init__(self, origin: float, slope: float) -> None:
        self._origin, self._slope = origin, slope

    def ln_rr(self, lower: Array, upper: Array) -> Array:
        return self._slope * ((lower + upper) / 2 - self._origin)

    def deviations(self, lower: Array, upper: Array) -> Array:
        return np.zeros((*lower.shape, 0))


def shape_loadings(
    shape: Shape, rows: Rows, kept: Flags, ln_rr: Array, deviations: Array, spread: Array
) -> Array:
    """[level, score] loadings for what the multiplier's ``spread`` does not already carry.

    ``ln_rr`` and ``deviations`` are the shape's, at the levels wanted.
    """
    se, bounds = rows.se[kept], rows.bounds[kept].T
    signal = np.diff(shape.ln_rr(*bounds), axis=0)[0] / se
    moved = np.diff(shape.deviations(*bounds), axis=0)[0] / se[:, None]
    # An error that merely scales the curve is absorbed by the multiplier.
    deviations = deviations - np.outer(ln_rr, signal @ moved / (signal @ signal))
    # Rows that scatter more than their standard errors allow say less about the shape than they claim.
    dispersion = max(float(np.mean((rows.ln_rr[kept] / se - signal) ** 2)), 1.0)

    directions, sizes, _ = np.linalg.svd(deviations * np.sqrt(dispersion), full_matrices=False)
    loadings = directions * sizes
    remaining = np.cumsum(loadings[:, ::-1] ** 2, axis=1)[:, ::-1]
    total = spread**2 + (loadings**2).sum(axis=1)
    loadings = loadings[:, (remaining > _VARIANCE_LOST * total[:, None] + 1e-12).any(axis=0)]
    # A singular vector's sign is arbitrary: fix it, so that a seed gives the same draws everywhere.
    return loadings * np.sign(loadings[np.abs(loadings).argmax(axis=0), np.arange(loadings.shape[1])])
