"""Tables of an ensemble's tails, from which the PAF integrals are read.

Doubling an exposure's mean and SD doubles every family and the support, so an ensemble's shape depends on
the coefficient of variation alone, and one table serves every place, age and draw.

A table's rows are values of sigma = sqrt(ln(1 + CV^2)), the SD of ln(exposure) in the matching lognormal.
Its columns are *positions* on the support: ln(exposure), scaled to run from -1 at the bottom to 1 at the top.
"""

import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal
from weakref import WeakKeyDictionary

import numpy as np

from burdenhouse.methods.arrays import Floats, Ints, between, blocks
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.families import SUPPORT_Z, can_fit, support

Side = Literal["above", "below"]

# Beyond these the CV is held: everyone is then at the mean, or within 0.002% of an SD from zero.
_CV_RANGE = (1e-9, 1e6)
# The shape has all but reached its limit here, and stands in for sigma = 0.
_SMALLEST_TABULATED_SIGMA = 2e-5
_INTERVALS = 2048
# One spare column, so that the top of the support has a neighbour to interpolate towards.
_COLUMNS = _INTERVALS + 2
_ROOT_TWO = 2**0.5
# Larger blocks fall out of the cache; smaller ones leave threads queueing for the interpreter.
_BLOCK_VALUES = 130_000


def _sigma_of(cv: Any) -> Floats:
    return np.sqrt(np.log1p(cv * cv))


def _largest_sigma_that_beta_fits() -> float:
    fits, fails = 1.0, 100.0
    for _ in range(60):
        cv = (fits + fails) / 2
        fits, fails = (cv, fails) if can_fit("beta", 1.0, cv) else (fits, cv)
    return float(_sigma_of(fits))


# Rows are evenly spaced in ln(1 + sigma). The ensemble jumps where beta drops out, so that sigma has two
# rows, one for each side, and nothing is interpolated across it.
_ROWS_PER_BATCH = 8
# The last row of a batch, so that an ensemble of beta alone is not tabulated past the jump.
_JUMP_ROW = 96 * _ROWS_PER_BATCH - 1
_ROWS_PER_UNIT = _JUMP_ROW / float(np.log1p(_largest_sigma_that_beta_fits()))
_BATCHES = int(np.log1p(_sigma_of(_CV_RANGE[1])) * _ROWS_PER_UNIT + 2) // _ROWS_PER_BATCH + 1


def _row_of(sigma: Floats) -> Floats:
    row = np.log1p(sigma) * _ROWS_PER_UNIT
    return row + (row >= _JUMP_ROW)


def _sigma_at(row: Ints) -> Floats:
    nudge = 1e-6
    place = np.where(
        row <= _JUMP_ROW, np.minimum(row, _JUMP_ROW - nudge), np.maximum(row - 1, _JUMP_ROW + nudge)
    )
    return np.maximum(np.expm1(place / _ROWS_PER_UNIT), _SMALLEST_TABULATED_SIGMA)


def _column_of(position: Floats) -> Floats:
    """Columns crowd towards the ends of the support, where a density can be infinite."""
    column, from_top = 1 + position, 1 - position
    np.sqrt(column, out=column)
    column -= np.sqrt(from_top, out=from_top)
    column += _ROOT_TWO
    column *= _INTERVALS / (2 * _ROOT_TWO)
    return column


def _position_at(column: Floats) -> Floats:
    root_gap = (2 * column / _INTERVALS - 1) * _ROOT_TWO
    return root_gap * np.sqrt(1 - root_gap**2 / 4)


class TailTables:
    """For each side of a level: the share of people beyond it, and their distance beyond it per head.

    Rows are filled when first needed, in fixed batches, so no value depends on the order of calls.
    """

    def __init__(self) -> None:
        shape = (_BATCHES * _ROWS_PER_BATCH, _COLUMNS)
        sides: tuple[Side, ...] = ("above", "below")
        self.share = {side: np.zeros(shape, np.float32) for side in sides}
        # In units of mean x sigma, which keeps it steady from row to row.
        self.distance = {side: np.zeros(shape, np.float32) for side in sides}
        self._filled = np.zeros(shape[0], np.bool_)
        self._lock = threading.Lock()

    def fill(self, ensemble: Ensemble, rows: Ints) -> None:
        """Make sure that these rows, and the row after each, are ready to read."""
        if self._filled[rows.min() : rows.max() + 2].all():
            return
        needed = np.concatenate([rows.ravel(), rows.ravel() + 1])
        for batch in np.unique(needed[~self._filled[needed]] // _ROWS_PER_BATCH):
            batch_rows = batch * _ROWS_PER_BATCH + np.arange(_ROWS_PER_BATCH)
            with self._lock:
                if not self._filled[batch_rows[0]]:
                    self._tabulate(ensemble, batch_rows)
                    self._filled[batch_rows] = True

    def _tabulate(self, ensemble: Ensemble, rows: Ints) -> None:
        sigma = _sigma_at(rows)[:, None]
        cv = np.sqrt(np.expm1(sigma**2))
        level = np.exp(SUPPORT_Z * sigma * _position_at(np.arange(_INTERVALS + 1.0)) - sigma**2 / 2)
        # Beta can hold real mass within a rounding error of either end.
        level[:, :1], level[:, -1:] = support(1.0, cv)
        below = ensemble.cdf(level, 1.0, cv)
        above = 1 - below

        # The distance beyond a level is the area under the share beyond: trapezoids, less their bulge.
        width = np.diff(level) / sigma
        bulge = np.zeros_like(width)
        gradient = np.diff(below) / width
        curvature = np.diff(gradient) / ((width[:, 1:] + width[:, :-1]) / 2)
        bulge[:, 2:-2] = (curvature[:, 2:-1] + curvature[:, 1:-2]) / 2 * width[:, 2:-2] ** 2 / 12
        mean_below = np.clip((below[:, 1:] + below[:, :-1]) / 2 - bulge, below[:, :-1], below[:, 1:])

        self.share["above"][rows, :-1] = above
        self.share["below"][rows, :-1] = below
        self.distance["above"][rows, :-2] = np.cumsum((width * (1 - mean_below))[:, ::-1], axis=1)[:, ::-1]
        self.distance["below"][rows, 1:-1] = np.cumsum(width * mean_below, axis=1)
        for table in (*self.share.values(), *self.distance.values()):
            table[rows, -1] = table[rows, -2]


_tables: WeakKeyDictionary[Ensemble, TailTables] = WeakKeyDictionary()
_tables_lock = threading.Lock()


def _tables_of(ensemble: Ensemble) -> TailTables:
    """The ensemble's tables, kept for as long as it lives."""
    with _tables_lock:
        if (tables := _tables.get(ensemble)) is None:
            tables = _tables[ensemble] = TailTables()
        return tables


@dataclass(frozen=True)
class Exposures:
    """An array of exposure distributions. Levels and positions may have one more, leading, axis."""

    tables: TailTables
    median: Floats
    log_reach: Floats  # ln(top of the support / median)
    shift: Floats
    distance_unit: Floats
    row_start: Floats
    towards_next_row: Floats

    @classmethod
    def of(cls, ensemble: Ensemble, mean: Floats, sd: Floats, shift: Floats) -> "Exposures":
        """Place float64 means and SDs in the ensemble's tables. ``shift`` is added to every level."""
        sigma = _sigma_of((sd / mean).clip(*_CV_RANGE))
        row = _row_of(sigma)
        whole_row = row.astype(np.intp)
        tables = _tables_of(ensemble)
        tables.fill(ensemble, whole_row)
        return cls(
            tables,
            median=mean * np.exp(-0.5 * sigma * sigma),
            log_reach=SUPPORT_Z * sigma,
            shift=shift + np.zeros_like(mean),
            distance_unit=mean * sigma,
            row_start=whole_row * float(_COLUMNS),
            towards_next_row=row - whole_row,
        )

    def _each(self, change: Callable[[Floats], Floats]) -> "Exposures":
        tables, *arrays = vars(self).values()
        return Exposures(tables, *map(change, arrays))

    def __getitem__(self, index: Any) -> "Exposures":
        return self._each(lambda array: array[index])

    def astype(self, dtype: np.dtype[Any]) -> "Exposures":
        return self._each(lambda array: array.astype(dtype, copy=False))

    def level_at(self, position: Floats | float) -> Floats:
        return self.median * np.exp(self.log_reach * position) + self.shift

    def position_of(self, level: Floats) -> Floats:
        """Levels outside the support take the position of its nearer end."""
        position = level - self.shift
        position.clip(np.finfo(position.dtype).tiny, np.inf, out=position)
        position /= self.median
        np.log(position, out=position)
        position /= self.log_reach
        return position.clip(-1, 1, out=position)

    def distance(self, side: Side, level: Floats) -> Floats:
        """E[max(X - x, 0)] above or E[max(x - X, 0)] below, for x the nearest level on the support."""
        distance = self._read(self.tables.distance[side], self.position_of(level))
        distance *= self.distance_unit
        return distance

    def quadrature(self, side: Side, start: Floats, stop: Floats, nodes: int) -> tuple[Floats, Floats]:
        """Gauss-Legendre nodes and weights for the integral of f(x) x share beyond x, between two positions.

        Both are [nodes, ...]. A node is given as its level less the level at ``start``.
        """
        fractions, node_weights = _gauss_legendre(nodes, start.dtype, start.ndim)
        position = fractions * (stop - start)
        position += start
        weight = self._read(self.tables.share[side], position)
        log_span = self.log_reach * (stop - start)
        unshifted_start = self.median * np.exp(self.log_reach * start)
        level = np.multiply(fractions, log_span, out=position)
        np.exp(level, out=level)
        level *= unshifted_start
        # The nodes are spaced in ln x, and dx = x d(ln x).
        weight *= level
        weight *= node_weights * log_span
        level -= unshifted_start
        return level, weight

    def _read(self, table: Floats, position: Floats) -> Floats:
        """Bilinear interpolation. This is where the time goes, hence the arithmetic in place."""
        along = _column_of(position)
        column = np.trunc(along)
        along -= column
        column += self.row_start
        index = column.astype(np.intp)
        flat = table.ravel()

        def corner(offset: int) -> Floats:
            # Indices are in range by construction, and "clip" skips the check.
            return flat[offset:].take(index, mode="clip").astype(position.dtype, copy=False)

        this_row = between(corner(0), corner(1), along)
        next_row = between(corner(_COLUMNS), corner(_COLUMNS + 1), along)
        return between(this_row, next_row, self.towards_next_row)


@cache
def _gauss_legendre(nodes: int, dtype: np.dtype[Any], trailing_axes: int) -> tuple[Floats, Floats]:
    """Nodes and weights on 0 to 1, along a leading axis."""
    points, weights = np.polynomial.legendre.leggauss(nodes)
    shape = (nodes,) + (1,) * trailing_axes
    return ((points + 1) / 2).astype(dtype).reshape(shape), (weights / 2).astype(dtype).reshape(shape)


def cache_blocks(length: int, values_each: int) -> Iterator[slice]:
    """Slices of an axis, each small enough for its working arrays to stay in the cache."""
    return blocks(length, _BLOCK_VALUES // values_each)
