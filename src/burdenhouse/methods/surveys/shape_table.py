"""An ensemble's CDF and its inverse, tabulated over every shape that a fit to prevalences may try.

A shape is ln sigma, where sigma = sqrt(ln(1 + CV^2)). A level is given as ln(level / mean).
"""

from functools import lru_cache

import numpy as np

from burdenhouse.methods.arrays import Array, between
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.families import SUPPORT_Z, support

# Every family can be fitted throughout, so the ensemble changes smoothly.
CV_RANGE = (0.01, 5.0)
_ROWS, _COLUMNS = 192, 768


def shape_of(cv: Array) -> Array:
    return np.log(np.log1p(cv**2)) / 2


def cv_of(shape: Array) -> Array:
    return np.sqrt(np.expm1(np.exp(2 * shape)))


NARROWEST, WIDEST = (float(shape) for shape in shape_of(np.array(CV_RANGE)))


class ShapeTable:
    def __init__(self, ensemble: Ensemble) -> None:
        shapes = np.linspace(NARROWEST, WIDEST, _ROWS + 1)[:, None]
        sigma, cv = np.exp(shapes), cv_of(shapes)
        # Columns are even in ln(level), from the bottom of the support to the top.
        z = np.linspace(-SUPPORT_Z, SUPPORT_Z, _COLUMNS + 1)
        levels = np.exp(sigma * z - sigma**2 / 2)
        levels[:, :1], levels[:, -1:] = support(1.0, cv)
        below = np.maximum.accumulate(ensemble.cdf(levels, 1.0, cv), axis=1)
        # The inverse's columns crowd towards shares of 0 and 1, where it is steep.
        shares = np.sin(np.linspace(0, np.pi / 2, _COLUMNS + 1)) ** 2
        inverse = np.array([np.interp(shares, row, z) for row in below])
        inverse[:, 0], inverse[:, -1] = z[0], z[-1]
        self._below, self._inverse = (np.pad(table, (0, 1), "edge").ravel() for table in (below, inverse))

    def share_below(self, shape: Array, log_ratio: Array) -> Array:
        sigma, per_z = np.exp(shape), _COLUMNS / (2 * SUPPORT_Z)
        column = log_ratio * (per_z / sigma)
        column += sigma * (per_z / 2) + _COLUMNS / 2
        return _read(self._below, shape, np.clip(column, 0, _COLUMNS, out=column))

    def log_ratio(self, shape: Array, share_below: Array) -> Array:
        sigma = np.exp(shape)
        column = np.arcsin(np.sqrt(share_below)) * (_COLUMNS * 2 / np.pi)
        return sigma * _read(self._inverse, shape, column) - sigma**2 / 2


def _read(table: Array, shape: Array, column: Array) -> Array:
    row = (shape - NARROWEST) * (_ROWS / (WIDEST - NARROWEST))
    whole_row, whole_column = row.astype(np.intp), column.astype(np.intp)
    index, across, width = whole_row * (_COLUMNS + 2) + whole_column, column - whole_column, _COLUMNS + 2
    near = between(table.take(index), table[1:].take(index), across)
    far = between(table[width:].take(index), table[width + 1 :].take(index), across)
    return between(near, far, row - whole_row)


@lru_cache(maxsize=8)
def table_for(ensemble: Ensemble) -> ShapeTable:
    return ShapeTable(ensemble)
