"""Finds, for many cells at once, the shape at which the gaps from their prevalences are smallest."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from burdenhouse.methods.arrays import Array, Ints
from burdenhouse.methods.surveys.shape_table import NARROWEST, WIDEST

Chosen = slice | Ints
#: Shapes (tries, cells) -> gaps (thresholds, tries, cells).
Gaps = Callable[[Array], Array]

# The pull towards the typical shape, in prevalence per unit of shape: only enough to settle a tie.
_TIE_BREAK = 1e-7
_COARSE_STEPS, _ZOOMS, _ZOOM_STEPS = 24, 3, 6
_COARSE_STEP = (WIDEST - NARROWEST) / _COARSE_STEPS
# How far the coarse scan can overstate a gap.
_COARSE_ERROR = 0.02


class Found(NamedTuple):
    shape: Array
    #: The largest gap, and the root of the sum of their squares.
    misfit: Array
    distance: Array
    #: How fast the prevalences change with the shape.
    steepness: Array


def search(gaps_of: Callable[[Chosen], Gaps], typical: Array, negligible: Array) -> Found:
    """Scan all shapes and zoom in on the best. A dip nearer the typical shape wins if all but as deep."""
    gaps, cells = gaps_of(slice(None)), np.arange(typical.size)
    shapes = np.linspace(NARROWEST, WIDEST, _COARSE_STEPS + 1)[:, None]
    offset, loss, _ = _best_in_each_step(gaps, shapes, _COARSE_STEP, typical)
    deepest = np.argmin(loss, axis=0)
    found = _zoom(gaps, typical + offset[deepest, cells], typical)

    is_dip = loss <= (np.sqrt(loss[deepest, cells]) + _COARSE_ERROR) ** 2
    is_dip[1:] &= loss[1:] <= loss[:-1]
    is_dip[:-1] &= loss[:-1] <= loss[1:]
    nearest = np.argmin(np.where(is_dip, np.abs(offset), np.inf), axis=0)
    torn = np.flatnonzero(np.abs(nearest - deepest) > 1)
    if torn.size:
        rival = _zoom(gaps_of(torn), (typical + offset[nearest, cells])[torn], typical[torn])
        wins = rival.distance <= found.distance[torn] + negligible[torn]
        for field, rival_field in zip(found, rival, strict=True):
            field[torn[wins]] = rival_field[wins]
    return found


def _zoom(gaps: Gaps, shape: Array, typical: Array) -> Found:
    step, cells = _COARSE_STEP, np.arange(shape.size)
    for _ in range(_ZOOMS):
        first = np.clip(shape - step, NARROWEST, WIDEST - 2 * step)
        step *= 2 / _ZOOM_STEPS
        shapes = first + step * np.arange(_ZOOM_STEPS + 1)[:, None]
        offset, loss, squared_change = _best_in_each_step(gaps, shapes, step, typical)
        best = np.argmin(loss, axis=0)
        shape = np.clip(typical + offset[best, cells], NARROWEST, WIDEST)
    left = gaps(shape[None])[:, 0]
    steepness = np.sqrt(squared_change[best, cells]) / step
    return Found(shape, np.abs(left).max(axis=0), np.sqrt(_dot(left, left)), steepness)


def _best_in_each_step(gaps: Gaps, shapes: Array, step: float, typical: Array) -> tuple[Array, Array, Array]:
    """The best shape less the typical one, its loss, and the squared change in the gaps across the step.

    The gaps are taken as straight between the shapes tried, so a root between two of them is not missed.
    """
    tried = gaps(shapes)
    start, change = tried[:, :-1], np.diff(tried, axis=1)
    offset, squared_change = shapes[:-1] - typical, _dot(change, change)
    along = _dot(start, change) + (_TIE_BREAK**2 * step) * offset
    along /= -((_TIE_BREAK * step) ** 2) - squared_change
    np.clip(along, 0, 1, out=along)
    left = start + along * change
    offset += along * step
    return offset, _dot(left, left) + (_TIE_BREAK * offset) ** 2, squared_change


def _dot(first: Array, second: Array) -> Array:
    total = first[0] * second[0]
    for threshold in range(1, len(first)):
        total += first[threshold] * second[threshold]
    return total
