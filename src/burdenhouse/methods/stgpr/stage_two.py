"""Stage 2: a weighted mean of stage 1's residuals over space, age and time, within sex.

A residual's weight is zeta^steps x exp(-time_decay |years apart|) x exp(-age_decay |ages apart| / 5).
The three factors separate, so each is one matrix product.
"""

import math
from dataclasses import dataclass

import numpy as np

from burdenhouse.methods.arrays import Array, Ints
from burdenhouse.methods.stgpr.inputs import Data, Grid


@dataclass(frozen=True)
class Smoothing:
    zeta: float
    time_decay: float
    age_decay: float


def cell_sums(grid: Grid, data: Data, amounts: Array) -> Array:
    cell = np.ravel_multi_index(data.cells, grid.shape)
    return np.bincount(cell, amounts, math.prod(grid.shape)).astype(float, copy=False).reshape(grid.shape)


def over_age_and_time(grid: Grid, sums: Array, time_decay: float, age_decay: float) -> Array:
    by_age = np.exp(-age_decay * np.abs(grid.age_midpoints[:, None] - grid.age_midpoints) / 5)
    by_year = np.exp(-time_decay * np.abs(grid.years[:, None] - grid.years))
    return by_age @ (sums.reshape(-1, len(by_year)) @ by_year).reshape(sums.shape)


def place_weights(grid: Grid, targets: Ints, sources: Ints, zeta: float, own_data: bool) -> Array:
    """[target, source]. Every place hears other countries' national data.

    With ``own_data`` it also hears its own country, down to its own level.
    """
    above, beside = grid.lineage[targets, None], grid.lineage[sources]
    steps = grid.depth[targets, None] + 1 - ((above == beside) & (above >= 0)).sum(axis=2)
    at_home = grid.country[targets, None] == grid.country[sources]
    heard_at_home = own_data & (grid.depth[sources] <= grid.depth[targets, None])
    return np.where(at_home, heard_at_home, grid.is_national[sources]) * float(zeta) ** steps


def smoothed_residuals(
    grid: Grid,
    data: Data,
    residual: Array,
    smoothing: Smoothing,
    places: Ints | None = None,
    own_data: bool = True,
) -> Array:
    """[place, sex, age, year], for ``places`` or for all; 0 where a place hears no data."""
    places = np.arange(len(grid.places)) if places is None else places
    is_source = np.bincount(data.place) > 0
    weights = place_weights(grid, places, np.flatnonzero(is_source), smoothing.zeta, own_data)
    shape = (weights.shape[1], *grid.shape[1:])
    cell = np.ravel_multi_index(((np.cumsum(is_source) - 1)[data.place], *data.cells[1:]), shape)

    def weighted_sum(amounts: Array) -> Array:
        over_space = np.tensordot(
            weights, np.bincount(cell, amounts, math.prod(shape)).reshape(shape), axes=1
        )
        return over_age_and_time(grid, over_space, smoothing.time_decay, smoothing.age_decay)

    total = weighted_sum(np.ones(len(data)))
    return np.divide(weighted_sum(residual), total, out=np.zeros_like(total), where=total > 0)
