"""Random draws of uncertain inputs.

Every uncertain quantity takes the same evenly spaced quantiles, in an order that depends only on
the seed and on the quantity's name. Row order, threads and partitions therefore change nothing.
"""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri

from burdenhouse.methods.arrays import Floats, Ints

Z_95 = float(ndtri(0.975))
# The mean of max(Z, 0), in units of the distance from the centre to a 95% bound.
_HALF_NORMAL_MEAN = 1 / np.sqrt(2 * np.pi) / Z_95
# Shares this near to 1 in sum describe everyone.
SHARE_ROUNDING = 0.005


@dataclass(frozen=True)
class Sampler:
    """Stratified draws. With ``draws == 0`` there is one column, at the central value."""

    draws: int
    seed: int

    @property
    def width(self) -> int:
        return max(self.draws, 1)

    @property
    def dtype(self) -> type[np.floating]:
        return np.float32 if self.draws else np.float64

    def quantiles(self, names: Iterable[str]) -> Floats:
        """Uniform quantiles: a row for each name, a column for each draw."""
        return self._shuffled(self._midpoints(), names)

    def normal_scores(self, names: Iterable[str]) -> Floats:
        """The same quantiles on the standard normal scale."""
        return self._shuffled(ndtri(self._midpoints()), names)

    def _midpoints(self) -> Floats:
        return (np.arange(self.width) + 0.5) / self.width

    def _shuffled(self, values: Floats, names: Iterable[str]) -> Floats:
        row_of: dict[str, int] = {}
        rows = [row_of.setdefault(name, len(row_of)) for name in names]
        orders = np.array([_order(self.seed, self.width, name) for name in row_of], dtype=np.intp)
        return values.astype(self.dtype)[orders.reshape(-1, self.width)][rows]


@lru_cache(maxsize=4096)
def _order(seed: int, width: int, name: str) -> Ints:
    digest = hashlib.blake2b(f"{seed}|{name}".encode(), digest_size=16).digest()
    # NumPy promises a bit generator's stream across versions, but not Generator.permutation's.
    return np.argsort(np.random.PCG64(int.from_bytes(digest)).random_raw(width))


def in_order_of(leaders: Floats, scores: Floats) -> Floats:
    """Each row of ``scores``, rearranged to rank as that of ``leaders`` does. Ties keep their order.

    >>> in_order_of(np.array([[5.0, 9, 5]]), np.array([[1.0, -1, 0]])).tolist()
    [[0.0, 1.0, -1.0]]
    """
    ordered = np.empty_like(scores)
    np.put_along_axis(ordered, np.lexsort((scores, leaders)), np.sort(scores), axis=1)
    return ordered


def interval_draws(
    mean: Floats, lower: Floats, upper: Floats, scores: Floats, floor: float = 0.0, ceiling: float = np.inf
) -> Floats:
    """Draws of quantities known by a mean and a 95% interval (NaN bounds: certain).

    Each is a two-piece normal whose 2.5% and 97.5% points are the bounds and whose join is placed
    to give the mean. Draws are cut at ``floor`` and ``ceiling``, and then stretched so that they
    average exactly to ``mean``. ``scores`` has a row of standard normal scores for each quantity.
    """
    dtype = scores.dtype
    lower, upper = _bounds(mean, lower, upper)
    if scores.shape[1] == 1:
        return mean[:, None].astype(dtype)
    join = (mean - _HALF_NORMAL_MEAN * (lower + upper)) / (1 - 2 * _HALF_NORMAL_MEAN)
    join = np.clip(join, lower, upper)
    draws = _two_piece(join, lower, upper, scores)
    np.clip(draws, floor, ceiling, out=draws)

    drawn = draws.mean(axis=1, dtype=np.float64)
    if np.isinf(floor) and np.isinf(ceiling):
        return draws + (mean - drawn)[:, None].astype(dtype)
    # Shrinking towards the limit on the mean's side cannot push a draw past either limit.
    pivot = np.where(drawn > mean, floor, ceiling)
    pivot = np.where(np.isfinite(pivot), pivot, floor if np.isfinite(floor) else ceiling)
    with np.errstate(divide="ignore", invalid="ignore"):
        stretch = np.where(drawn == pivot, 1.0, (mean - pivot) / (drawn - pivot))
    draws *= stretch[:, None].astype(dtype)
    draws += (pivot * (1 - stretch))[:, None].astype(dtype)
    return np.clip(draws, floor, ceiling, out=draws)


def ratio_draws(median: Floats, lower: Floats, upper: Floats, scores: Floats) -> Floats:
    """Draws of relative risks: two-piece lognormal through the estimate and both 95% bounds."""
    lower, upper = _bounds(median, lower, upper)
    return np.exp(_two_piece(np.log(median), np.log(lower), np.log(upper), scores))


def share_draws(
    share: Floats, lower: Floats, upper: Floats, scores: Floats, population: NDArray[np.integer]
) -> Floats:
    """Draws of category shares that never sum to more than everyone in a ``population``.

    Where the categories describe everyone, those without an interval take up what the others gain
    or lose. If they are too small for that, or there are none, the largest does.
    """
    draws = interval_draws(share, lower, upper, scores, ceiling=1.0)
    if scores.shape[1] == 1 or not len(share):
        return draws
    _, group = np.unique(population, return_inverse=True)
    order = np.lexsort((-share, group))
    starts = np.flatnonzero(np.diff(group[order], prepend=-1))

    def total(values: Floats) -> Floats:
        return np.add.reduceat(values[order], starts, axis=0)[group]

    listed = total(share)
    slack = np.where(np.isnan(lower), share, 0.0)
    is_largest = np.zeros(len(share))
    is_largest[order[starts]] = 1.0
    # A share too small to give what the others gain would be cut off at 0, which would raise its mean.
    gain = np.sqrt(total(np.nan_to_num(upper - share) ** 2))
    slack = np.where((total(slack) > 0) & (total(slack) >= gain - 1e-9), slack, is_largest)
    uptake = np.where(listed >= 1 - SHARE_ROUNDING, slack / total(slack), 0.0)
    draws += (uptake[:, None] * (listed[:, None] - total(draws))).astype(draws.dtype)
    np.maximum(draws, 0, out=draws)
    draws /= np.maximum(total(draws) / np.maximum(listed, 1)[:, None], 1).astype(draws.dtype)
    return draws


def _bounds(centre: Floats, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
    """Missing bounds close on the centre, and so do bounds that rounding has put just past it."""
    return np.fmin(lower, centre), np.fmax(upper, centre)


def _two_piece(centre: Floats, lower: Floats, upper: Floats, scores: Floats) -> Floats:
    below, above, middle = (
        column[:, None].astype(scores.dtype)
        for column in ((centre - lower) / Z_95, (upper - centre) / Z_95, centre)
    )
    return middle + np.minimum(scores, 0) * below + np.maximum(scores, 0) * above
