"""Relative risk as a function of exposure, measured from the TMREL."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, get_args

import numpy as np

from burdenhouse.methods.arrays import Floats, Ints

Harmful = Literal["high", "low", "both"]

_HARMFUL_SIDES = get_args(Harmful)
# A segment is a step if, at its slope, the curve would cover its whole range in this share of the level.
_STEP_WIDTH = 0.02
_BUCKETS = 2048


def as_floats(values: Any) -> Floats:
    """An array that stays float32 if it is, and is otherwise float64."""
    array = np.asarray(values)
    return array if array.dtype == np.float32 else array.astype(np.float64, copy=False)


@dataclass(frozen=True, eq=False)
class Curve:
    """Relative risks [points, draws] at ascending levels [points]: straight between, flat past the ends.

    Slopes are worked out once and kept, so do not change the arrays afterwards.
    """

    levels: Floats
    relative_risks: Floats

    def __post_init__(self) -> None:
        levels = np.asarray(self.levels, dtype=np.float64)
        risks = np.ascontiguousarray(as_floats(self.relative_risks))
        if levels.ndim != 1 or len(levels) < 2:
            raise ValueError(f"A curve needs a list of two or more levels, not shape {levels.shape}.")
        if not (np.isfinite(levels).all() and (levels[1:] > levels[:-1]).all()):
            raise ValueError(f"A curve's levels must be finite and strictly ascending, not {levels}.")
        if risks.ndim != 2 or len(risks) != len(levels) or risks.size == 0:
            raise ValueError(
                f"A curve with {len(levels)} levels needs relative risks of shape "
                f"[{len(levels)}, draws], not {list(risks.shape)}."
            )
        if not (risks.min() > 0 and risks.max() < np.inf):
            raise ValueError(
                f"Relative risks must be positive and finite, not from {risks.min():g} to {risks.max():g}."
            )
        object.__setattr__(self, "levels", levels)
        object.__setattr__(self, "relative_risks", risks)

    @property
    def draws(self) -> int:
        return self.relative_risks.shape[1]

    @cached_property
    def lowest(self) -> Floats:
        """Each draw's lowest relative risk."""
        return self.relative_risks.min(axis=0)

    @cached_property
    def slopes(self) -> Floats:
        """Rise in relative risk per unit of exposure, [segments, draws]."""
        widths = np.diff(self.levels).astype(self.relative_risks.dtype)
        return np.diff(self.relative_risks, axis=0) / widths[:, None]

    @cached_property
    def steps(self) -> list[int]:
        """The segments that are nearly vertical in some draw, such as a jump from 139.99 to 140."""
        height = self.relative_risks.max(axis=0) - self.lowest
        level = np.maximum(np.abs(self.levels[:-1]), np.abs(self.levels[1:])).astype(height.dtype)
        vertical = np.abs(self.slopes) * (_STEP_WIDTH * level[:, None]) > height
        return np.flatnonzero(vertical.any(axis=1)).tolist()

    @cached_property
    def slopes_without_steps(self) -> Floats:
        if not self.steps:
            return self.slopes
        slopes = self.slopes.copy()
        slopes[self.steps] = 0
        return slopes

    @cached_property
    def _segment_by_bucket(self) -> Ints:
        """The segment that holds each of many equal buckets of the range, or -1 for a bucket with a point."""
        points = np.bincount(self._bucket(self.levels), minlength=_BUCKETS + 1)
        return np.where(points == 0, points.cumsum() - 1, -1)

    def _bucket(self, level: Floats) -> Ints:
        return ((level - self.levels[0]) / (self.levels[-1] - self.levels[0]) * _BUCKETS).astype(np.intp)

    def locate(self, level: Floats) -> tuple[Ints, Floats]:
        """The segment that holds each level, and the fraction of the way along it."""
        inside = level.astype(np.float64, order="C").clip(self.levels[0], self.levels[-1])
        # A search costs several times a look-up, so search only where the look-up cannot tell.
        segment = self._segment_by_bucket.take(self._bucket(inside))
        near_point = np.flatnonzero(segment < 0)
        segment.put(near_point, self.levels[1:-1].searchsorted(inside.take(near_point), "right"))
        start = self.levels.take(segment)
        along = (inside - start) / (self.levels[1:].take(segment) - start)
        return segment, along.astype(level.dtype, copy=False)

    def value(self, segment: Ints, along: Floats) -> Floats:
        """The curve's own value at located levels [..., draws], not yet divided by that at the TMREL."""
        index = segment * self.draws + np.arange(self.draws)
        risks = self.relative_risks.ravel()
        return risks.take(index) * (1 - along) + risks[self.draws :].take(index) * along


@dataclass(frozen=True, eq=False)
class LogLinear:
    """ln RR rises by ``slope`` [draws] for each unit of exposure."""

    slope: Floats

    def __post_init__(self) -> None:
        slope = as_floats(self.slope)
        if slope.ndim != 1 or slope.size == 0:
            raise ValueError(f"A log-linear slope must have shape [draws], not {list(slope.shape)}.")
        check_finite("A log-linear slope", slope)
        object.__setattr__(self, "slope", slope)

    @property
    def draws(self) -> int:
        return len(self.slope)


RiskFunction = Curve | LogLinear


def check_finite(what: str, values: Floats) -> None:
    """Raise ValueError at a NaN or an infinity."""
    finite = np.isfinite(values)
    if not finite.all():
        raise ValueError(f"{what} must be finite, not {values[~finite][0]}.")


def check_draws(what: str, found: int, draws: int) -> None:
    """Raise ValueError unless there is a value for each draw, or one for all."""
    if found not in (1, draws):
        raise ValueError(f"{what} has {found} draws, but the exposure has {draws}.")


def checked_tmrel(tmrel: Floats, harmful: Harmful, draws: int) -> Floats:
    """Return the TMREL as an array, or raise ValueError if it or its harmful side is unusable."""
    if harmful not in _HARMFUL_SIDES:
        raise ValueError(f"harmful must be 'high', 'low' or 'both', not {harmful!r}.")
    tmrel = as_floats(tmrel)
    if tmrel.ndim != 1:
        raise ValueError(f"The TMREL must have shape [draws], not {list(tmrel.shape)}.")
    check_draws("The TMREL", len(tmrel), draws)
    check_finite("The TMREL", tmrel)
    return tmrel


class ImplausibleRiskError(ValueError):
    """A relative risk that only a slip in units can give."""


def check_no_overflow(relative_risks: Floats) -> None:
    """Raise if a relative risk, or the reciprocal that a PAF needs, cannot be represented."""
    smallest = np.finfo(relative_risks.dtype).tiny
    if relative_risks.size and not (relative_risks.min() >= smallest and relative_risks.max() < np.inf):
        raise ImplausibleRiskError(
            f"A relative risk or its reciprocal overflows {relative_risks.dtype}. "
            "Check that the exposure, the TMREL and the relative risks are in the same unit."
        )


def counted_level(level: Floats, tmrel: Floats, harmful: Harmful) -> Floats:
    """Exposure, with any on the safe side counted as the TMREL."""
    if harmful == "both":
        return level
    return np.maximum(level, tmrel) if harmful == "high" else np.minimum(level, tmrel)


def relative_risk_at(function: RiskFunction, level: Floats, tmrel: Floats, harmful: Harmful) -> Floats:
    """RR(level) = function(level) / function(TMREL), [rows, draws], float32 if ``level`` is.

    >>> doubling = LogLinear(np.log([2.0]) / 10)
    >>> relative_risk_at(doubling, np.array([[100.0], [135.0]]), np.array([115.0]), "high").round(6).tolist()
    [[1.0], [4.0]]
    """
    level = as_floats(level)
    if level.ndim != 2:
        raise ValueError(f"Exposure levels must have shape [rows, draws], not {list(level.shape)}.")
    check_finite("An exposure level", level)
    draws = level.shape[1] if level.shape[1] != 1 else max(function.draws, np.size(tmrel))
    check_draws("A risk function", function.draws, draws)
    tmrel = checked_tmrel(tmrel, harmful, draws).astype(level.dtype, copy=False)

    with np.errstate(over="ignore", under="ignore"):
        if isinstance(function, LogLinear):
            slope = function.slope.astype(level.dtype, copy=False)
            result = np.exp(slope * (counted_level(level, tmrel, harmful) - tmrel))
        else:
            # The TMREL rides along as a last row, which saves a second search of the curve.
            levels = np.empty((len(level) + 1, draws), level.dtype)
            levels[:-1], levels[-1] = counted_level(level, tmrel, harmful), tmrel
            risks = function.value(*function.locate(levels))
            result = (risks[:-1] / risks[-1]).astype(level.dtype, copy=False)
    check_no_overflow(result)
    return result
