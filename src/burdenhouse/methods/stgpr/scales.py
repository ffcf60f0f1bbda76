"""Between the natural scale and the one on which the model is linear."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import logit

from burdenhouse.methods.stgpr.inputs import Array, Data, Grid
from burdenhouse.methods.stgpr.stage_two import cell_sums, over_age_and_time

_SMALLEST_OFFSET = 1e-9
# A proportion resting on this many events is linearised halfway between itself and its neighbours.
_POOLED_EVENTS = 8.0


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

    def back(self, value: Array) -> Array:
        return self.back_in_place(np.array(value))

    def back_in_place(self, value: NDArray[Any]) -> NDArray[Any]:
        if self.name == "log":
            np.exp(value, out=value)
        if self.name == "logit":
            # Several times as fast as SciPy's expit on single-precision draws.
            with np.errstate(over="ignore"):
                np.exp(np.negative(value, out=value), out=value)
            value += 1
            np.divide(1 + 2 * self.offset, value, out=value)
        value -= self.offset
        return np.clip(value, *self.limits, out=value)


def sampling_variance(data: Data, scale: str) -> Array:
    """Unknown variances are 0. A value at a limit with no variance takes its survey's precision.

    The usual p (1 - p) / n is 0 when nobody in a sample is exposed, which does not make the result exact.
    """
    variance = np.nan_to_num(data.variance)
    at_limit = (data.value == 0) | ((data.value == 1) & (scale == "logit"))
    known = variance > 0
    if scale == "plain" or not known.any():
        return variance
    typical = variance.copy()
    if scale == "logit":
        typical[known] = sample_size(data.value[known], variance[known]) ** -2
    for survey in np.unique(data.survey[at_limit & ~known]):
        rows = data.survey == survey
        lenders = rows & known if (rows & known).any() else known
        variance[rows & at_limit & ~known] = np.median(typical[lenders])
    return variance


def sample_size(proportion: Array, variance: Array) -> Array:
    """The effective size. With under one event it is 1 / SE, as the Wilson interval implies at 0."""
    return np.maximum(proportion * (1 - proportion) / variance, variance**-0.5)


def linearised(grid: Grid, data: Data, scale: Scale) -> tuple[Array, Array]:
    """Transformed values and their sampling variances, sound for small counts and zeros.

    At the observed value, the delta method gives chance lows the least weight, which biases a rare
    exposure upwards. Like a binomial regression, we expand a proportion about a steadier value.
    """
    variance = sampling_variance(data, scale.name)
    if scale.name != "logit":
        value = np.maximum(data.value, np.sqrt(variance) / 2) if scale.name == "log" else data.value
        return scale.forward(value), variance * scale.slope(value) ** 2
    sampled = variance > 0
    rows = data.take(sampled)
    size = sample_size(rows.value, variance[sampled])
    events, people = (
        over_age_and_time(grid, cell_sums(grid, rows, amounts), time_decay=0.1, age_decay=1.5)[rows.cells]
        for amounts in (size * rows.value, size)
    )
    nearby = (events + 0.5) / (people + 1)
    lent = _POOLED_EVENTS / (nearby * (1 - nearby))
    centre = data.value.copy()
    centre[sampled] = (size * rows.value + lent * nearby) / (size + lent)
    variance[sampled] = centre[sampled] * (1 - centre[sampled]) / size
    slope = scale.slope(centre)
    return scale.forward(centre) + (data.value - centre) * slope, variance * slope**2


def typical_spread(scale: Scale, response: Array, variance: Array) -> float:
    """The unit of every weak prior: the SD of the transformed data, steadied where they are few."""
    size = {"logit": 1.0, "log": 1.0, "plain": float(np.sqrt(np.mean(response**2 + variance)))}[scale.name]
    guess, least = (1.0, 0.6) if scale.name == "logit" else (0.4 * size, 0.1 * size)
    spread = np.sqrt(response.var() + guess**2 / len(response))
    return float(max(spread, least)) or _SMALLEST_OFFSET
