"""Between the natural scale and the one on which the model is linear."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import logit

from burdenhouse.methods.arrays import Array
from burdenhouse.methods.stgpr.inputs import Data, Grid
from burdenhouse.methods.stgpr.stage_two import cell_sums, over_age_and_time

_SMALLEST_OFFSET = 1e-9
# A value resting on this many events is linearised halfway between itself and its neighbours.
_POOLED_EVENTS = 8.0
# The most that a value may be, as a multiple of where it is linearised: a tangent misleads far away.
_FARTHEST = 8.0


class Transformed(NamedTuple):
    """Rows on the model's scale. ``centre`` is the natural value at which each was linearised."""

    response: Array
    variance: Array
    centre: Array


@dataclass(frozen=True)
class Scale:
    """ln(x + offset), logit((x + offset) / (1 + 2 offset)), or x itself."""

    name: str
    offset: float

    @classmethod
    def of(cls, name: str, value: Array, zeros_have_errors: bool) -> "Scale":
        """GBD's offset, raised to half the smallest value where zeros would otherwise be outliers."""
        if name == "plain":
            return cls(name, 0.0)
        room = value if name == "log" else np.minimum(value, 1 - value)
        if not room.any():
            return cls(name, _SMALLEST_OFFSET)
        inside = room[room > 0]
        offset = (0.01 if name == "log" else 0.001) * float(np.median(inside))
        if len(inside) < len(room) and not zeros_have_errors:
            offset = max(offset, float(inside.min()) / 2)
        return cls(name, offset)

    @property
    def limits(self) -> tuple[float, float]:
        return {"log": (0.0, np.inf), "logit": (0.0, 1.0), "plain": (-np.inf, np.inf)}[self.name]

    def forward(self, value: Array) -> Array:
        if self.name == "log":
            return np.log(value + self.offset)
        return logit((value + self.offset) / (1 + 2 * self.offset)) if self.name == "logit" else value

    def slope(self, value: Array) -> Array:
        """The derivative of ``forward``, for the delta method."""
        if self.name == "log":
            return 1 / (value + self.offset)
        if self.name == "logit":
            return 1 / (value + self.offset) + 1 / (1 - value + self.offset)
        return np.ones_like(value)

    def unit_variance(self, value: Array) -> Array:
        """How sampling variance is taken to vary with the true value: as a count's, a share's, or not."""
        if self.name == "plain":
            return np.ones_like(value)
        return value * (1 - value) if self.name == "logit" else value

    def back(self, value: Array) -> Array:
        return self.back_in_place(np.array(value))

    def back_in_place(self, value: NDArray[Any]) -> NDArray[Any]:
        with np.errstate(over="ignore"):
            if self.name == "log":
                np.exp(value, out=value)
            if self.name == "logit":
                # Several times as fast as SciPy's expit on single-precision draws.
                np.exp(np.negative(value, out=value), out=value)
                value += 1
                np.divide(1 + 2 * self.offset, value, out=value)
        value -= self.offset
        return np.clip(value, *self.limits, out=value)


def sample_sizes(data: Data, scale: Scale) -> Array:
    """The n at which a row's variance is ``unit_variance`` / n; infinite where it has no sampling error.

    With under one event it is 1 / SE, as the Wilson interval implies at 0. The usual p (1 - p) / n is 0
    when nobody in a sample is exposed, which does not make the result exact: it takes its survey's size.
    """
    known, per_person = data.variance > 0, scale.unit_variance(data.value)
    size = np.full(len(data), np.inf)
    size[known] = per_person[known] / data.variance[known]
    if scale.name == "plain" or not known.any():
        return size
    size[known] = np.maximum(size[known], data.variance[known] ** -0.5)
    lacking = ~known & (per_person == 0)
    for survey in np.unique(data.survey[lacking]):
        rows = data.survey == survey
        size[rows & lacking] = np.median(size[rows & known if (rows & known).any() else known])
    return size


def linearised(grid: Grid, data: Data, scale: Scale) -> Transformed:
    """Transformed values and their sampling variances, sound for small counts and zeros.

    At the observed value, the delta method gives chance lows the least weight, which biases a rare
    exposure upwards. Like a binomial or Poisson regression, we expand about a steadier value.
    """
    size, centre = sample_sizes(data, scale), data.value.copy()
    sampled = np.isfinite(size)
    if scale.name != "plain":
        rows, people = data.take(sampled), size[sampled]
        near_events, near_people = (
            over_age_and_time(grid, cell_sums(grid, rows, amounts), time_decay=0.1, age_decay=1.5)[rows.cells]
            for amounts in (people * rows.value, people)
        )
        nearby = (near_events + 0.5) / (near_people + (scale.name == "logit"))
        lent = _POOLED_EVENTS / scale.unit_variance(nearby)
        steadied = (people * rows.value + lent * nearby) / (people + lent)
        highest = 1 - (1 - rows.value) / _FARTHEST if scale.name == "logit" else np.inf
        centre[sampled] = np.clip(steadied, rows.value / _FARTHEST, highest)
    slope = scale.slope(centre)
    response = scale.forward(centre) + (data.value - centre) * slope
    return Transformed(response, scale.unit_variance(centre) / size * slope**2, centre)


def typical_spread(scale: Scale, rows: Transformed) -> float:
    """The unit of every weak prior: the SD of the transformed data, steadied where they are few."""
    response, variance = scale.forward(rows.centre), rows.variance
    size = {"logit": 1.0, "log": 1.0, "plain": float(np.sqrt(np.mean(response**2 + variance)))}[scale.name]
    guess, least = (1.0, 0.6) if scale.name == "logit" else (0.4 * size, 0.1 * size)
    spread = np.sqrt(response.var() + guess**2 / len(response))
    return float(max(spread, least)) or _SMALLEST_OFFSET
