"""Trim rows around a linear model without study effects, before the mixed model is fitted."""

import numpy as np

from burdenhouse.methods.arrays import Array, Flags, Ints
from burdenhouse.methods.evidence.errors import count
from burdenhouse.methods.evidence.rows import Rows
from burdenhouse.methods.evidence.settings import FitSettings
from burdenhouse.methods.evidence.trimming import (
    NOT_TRIMMED,
    OUTLIER_WEIGHT,
    inlier_count,
    leaves_two_studies,
    trim,
)


def weighted_least_squares(y: Array, precision: Array, design: Array) -> Array:
    root = np.sqrt(precision)
    weighted = design * root[:, None]
    lengths = np.maximum(np.linalg.norm(weighted, axis=0), 1e-300)
    return np.linalg.lstsq(weighted / lengths, y * root)[0] / lengths


def trim_rows(rows: Rows, design: Array, settings: FitSettings, notes: list[str]) -> Flags:
    """`trim_linear` for a pair's rows."""
    kept, spared = trim_linear(
        rows.ln_rr, rows.se, rows.study, design, settings.inlier_share, settings.trimming_step
    )
    notes += spared
    return kept


def trim_linear(
    y: Array, se: Array, study: Ints, design: Array, inlier_share: float = 0.9, step: float = 20.0
) -> tuple[Flags, list[str]]:
    """Which rows to keep, and notes on any that were spared so that the model can still be fitted."""
    order = np.lexsort([*design.T, se, y, study])
    y, se, study, design = y[order], se[order], study[order], design[order]

    def refit(_: Ints, precision: Array) -> Array:
        return (y - design @ weighted_least_squares(y, precision[0], design))[None]

    kept = trim(refit, 1, se, max(inlier_count(y.size, inlier_share), 1), step)[0] >= OUTLIER_WEIGHT
    if not leaves_two_studies(study, kept):
        return np.ones_like(kept), [NOT_TRIMMED]

    spared = 0
    scaled = design / np.maximum(np.abs(design).max(axis=0), 1e-300)
    for row in sorted(np.flatnonzero(~kept), key=lambda row: se[row]):
        with_row = np.vstack([scaled[kept], scaled[row]])
        if np.linalg.matrix_rank(with_row) > np.linalg.matrix_rank(scaled[kept]):
            kept[row] = True
            spared += 1
    notes = [f"Trimming spared {count(spared, 'row')} without which an effect could not be estimated."]
    return kept[np.argsort(order)], notes if spared else []
