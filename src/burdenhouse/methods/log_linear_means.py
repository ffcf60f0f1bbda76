"""Mean relative risks for log-linear risks, by quadrature over the harmful part of the support.

In float32, a quick rule with nodes shared by all causes comes first. The values that it cannot be trusted
with, and all values in float64, take a fine rule. Each value decides for itself, so none depends on another.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.risk_functions import Harmful, LogLinear, counted_level
from burdenhouse.methods.tails import Exposures, Side, cache_blocks

_QUICK_NODES = 28
_FINE_NODES = 128
# The quick rule serves while ln RR, at its steepest, would change by less than this over the range,
_QUICK_STEEPNESS = 120.0
# while ln(exposure) spans less than this (the whole support, at a CV of 3),
_QUICK_LOG_SPAN = 9.5
# and while a falling risk keeps this share of its starting value, as the rest is lost in a subtraction.
_QUICK_REMAINDER = 0.05


def log_linear_means(
    exposures: Exposures,
    functions: Sequence[LogLinear],
    tmrel: Floats,
    harmful: Harmful,
    dtype: np.dtype[Any],
) -> Floats:
    """Mean relative risks [functions, rows, draws]."""
    slopes = np.empty((len(functions), len(tmrel)))
    for slope, function in zip(slopes, functions, strict=True):
        slope[:] = function.slope
    if dtype == np.float32:
        means = _quick_means(exposures.astype(dtype), slopes.astype(dtype), tmrel.astype(dtype), harmful)
    else:
        means = np.full((len(functions), *exposures.median.shape), np.nan)

    unsettled = ~np.isfinite(means)
    if unsettled.any():
        rising = slopes[:, None, :] >= 0
        sides: dict[Side, Any] = {"above": rising, "below": ~rising}
        for side, suited in sides.items():
            causes, rows, draws = np.nonzero(unsettled & suited)
            for block in cache_blocks(len(rows), 2 * _FINE_NODES):
                cause, row, draw = causes[block], rows[block], draws[block]
                means[cause, row, draw] = _fine_means(
                    exposures[row, draw], slopes[cause, draw], tmrel[draw], harmful, side
                )
    return means


def _harmful_range(
    exposures: Exposures, tmrel: Floats, harmful: Harmful, side: Side
) -> tuple[Floats, Floats]:
    """The positions at which the harmful part of the support starts and stops, heading towards ``side``."""
    top = np.ones_like(exposures.median)
    low = exposures.position_of(tmrel) if harmful == "high" else -top
    high = exposures.position_of(tmrel) if harmful == "low" else top
    return (low, high) if side == "above" else (high, low)


def _quick_means(exposures: Exposures, slopes: Floats, tmrel: Floats, harmful: Harmful) -> Floats:
    """Means [functions, rows, draws], NaN where the rule is too coarse."""
    side: Side = "below" if harmful == "low" else "above"
    start, stop = _harmful_range(exposures, tmrel, harmful, side)
    growth = np.empty((len(slopes), *start.shape), start.dtype)
    for block in cache_blocks(len(start), _QUICK_NODES * len(tmrel)):
        past_start, weight = exposures[block].quadrature(side, start[block], stop[block], _QUICK_NODES)
        risk = np.empty_like(weight)
        for slope, integral in zip(slopes, growth, strict=True):
            np.exp(np.multiply(past_start, slope, out=risk), out=risk)
            np.einsum("nrd,nrd->rd", risk, weight, out=integral[block])
    slopes = slopes[:, None, :]
    growth *= slopes
    growth += 1

    log_span = exposures.log_reach * np.abs(stop - start)
    highest = exposures.level_at(np.maximum(start, stop)) - exposures.shift
    too_steep = np.abs(slopes) * (highest * log_span) > _QUICK_STEEPNESS
    growth[too_steep | (log_span > _QUICK_LOG_SPAN) | (growth < _QUICK_REMAINDER)] = np.nan
    growth *= np.exp(slopes * _start_past_tmrel(exposures, tmrel, harmful, side))
    return growth


def _fine_means(exposures: Exposures, slope: Floats, tmrel: Floats, harmful: Harmful, side: Side) -> Floats:
    """Means for flat arrays. ``side`` is the way that risk rises, so that every term is positive."""
    start, stop = _harmful_range(exposures, tmrel, harmful, side)
    past_start, weight = exposures.quadrature(side, start, stop, _FINE_NODES)
    start_past_tmrel = _start_past_tmrel(exposures, tmrel, harmful, side)
    risk = np.exp(slope * (past_start + start_past_tmrel))
    return np.exp(slope * start_past_tmrel) + slope * np.einsum("nv,nv->v", risk, weight)


def _start_past_tmrel(exposures: Exposures, tmrel: Floats, harmful: Harmful, side: Side) -> Floats:
    """The exposure that counts at the start of the range, less the TMREL."""
    return counted_level(exposures.level_at(-1.0 if side == "above" else 1.0), tmrel, harmful) - tmrel
