"""Mean relative risks for curves that are straight between points.

Going outwards from the TMREL, each segment adds its slope times the length of it that the average person has
passed. That length is the fall in E[max(X - x, 0)] across the segment, and is the same for every cause.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.risk_functions import Curve, Harmful
from burdenhouse.methods.tails import Exposures, Side, cache_blocks

_SIDES: dict[Harmful, tuple[Side, ...]] = {"high": ("above",), "low": ("below",), "both": ("above", "below")}
_STEP_NODES = 24


def curve_means(
    exposures: Exposures, curves: Sequence[Curve], tmrel: Floats, harmful: Harmful, dtype: np.dtype[Any]
) -> Floats:
    """Mean relative risks [curves, rows, draws] of curves that share their levels."""
    means = np.zeros((len(curves), *exposures.median.shape), dtype)
    rounded, rounded_tmrel = exposures.astype(dtype), tmrel.astype(dtype)
    for side in _SIDES[harmful]:
        _add_slopes(means, rounded, curves, rounded_tmrel, side)
        _add_steps(means, exposures, curves, tmrel, side)
    segment, along = curves[0].locate(rounded_tmrel)
    for mean, curve in zip(means, curves, strict=True):
        at_tmrel = curve.value(segment, along)
        mean += at_tmrel
        # Where a curve falls almost to zero, rounding must not carry the mean past it.
        np.maximum(mean, curve.lowest, out=mean)
        mean /= at_tmrel
    return means


def _add_slopes(
    rise: Floats, exposures: Exposures, curves: Sequence[Curve], tmrel: Floats, side: Side
) -> None:
    """Add the mean rise of each curve on one side of the TMREL, leaving out its steps."""
    levels = curves[0].levels
    bottom, top = exposures.level_at(-1.0), exposures.level_at(1.0)
    # Segments on the safe side, or out of everyone's reach, add exactly nothing.
    lowest, highest = (tmrel.min(), top.max()) if side == "above" else (bottom.min(), tmrel.max())
    first = max(int(levels.searchsorted(lowest, "right")) - 1, 0)
    last = min(int(levels.searchsorted(highest, "left")), len(levels) - 1)
    if last <= first:
        return
    points = _outwards(levels[first : last + 1, None, None].astype(rise.dtype), tmrel, side)
    slopes = [curve.slopes_without_steps[first:last].astype(rise.dtype, copy=False) for curve in curves]
    support_clears_tmrel = bottom > tmrel if side == "above" else top < tmrel
    for block in cache_blocks(len(top), points.size):
        distance = exposures[block].distance(side, points)
        passed = distance[:-1] - distance[1:]
        if support_clears_tmrel[block].any():
            passed += _passed_by_all(points, bottom[block], top[block], side)
        for curve_rise, slope in zip(rise, slopes, strict=True):
            curve_rise[block] += np.einsum("srd,sd->rd", passed, slope)


def _add_steps(
    rise: Floats, exposures: Exposures, curves: Sequence[Curve], tmrel: Floats, side: Side
) -> None:
    """Add the nearly vertical segments, across which a difference of distances is mostly rounding."""
    for step in sorted({step for curve in curves for step in curve.steps}):
        ends = _outwards(curves[0].levels[step : step + 2, None, None], tmrel, side)
        for block in cache_blocks(rise.shape[1], _STEP_NODES * len(tmrel)):
            part = exposures[block]
            low, high = part.position_of(ends)
            start, stop = (low, high) if side == "above" else (high, low)
            passed = part.quadrature(side, start, stop, _STEP_NODES)[1].sum(axis=0)
            passed += _passed_by_all(ends, part.level_at(-1.0), part.level_at(1.0), side)[0]
            for curve_rise, curve in zip(rise, curves, strict=True):
                if step in curve.steps:
                    curve_rise[block] += curve.slopes[step] * passed


def _outwards(levels: Floats, tmrel: Floats, side: Side) -> Floats:
    """Levels, with those on the other side of the TMREL moved to it."""
    return np.maximum(levels, tmrel) if side == "above" else np.minimum(levels, tmrel)


def _passed_by_all(points: Floats, bottom: Floats, top: Floats, side: Side) -> Floats:
    """The length of each segment that lies between the TMREL and the support; negative going down."""
    if side == "above":
        short_of_support = np.minimum(points, bottom)
        return short_of_support[1:] - short_of_support[:-1]
    short_of_support = np.maximum(points, top)
    return short_of_support[:-1] - short_of_support[1:]
