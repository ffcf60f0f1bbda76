"""Stage 2: a weighted mean of stage 1's residuals over space, age and time, within sex.

A residual's weight is zeta^steps x exp(-time_decay |years apart|) x exp(-age_decay |ages apart| / 5).
The three factors separate, so each is one matrix product.
"""

from dataclasses import dataclass

import numpy as np

from burdenhouse.methods.stgpr.inputs import Array, Data, Grid, Ints


@dataclass(frozen=True)
class Smoothing:
    zeta: float
    time_decay: float
    age_decay: float


def cell_sums(grid: Grid, data: Data, amounts: Array) -> Array:
    cell = np.ravel_multi_index(data.cells, grid.shape)
    return np.bincount(cell, amounts, int(np.prod(grid.shape))).astype(float).reshape(grid.shape)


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
    grid: Grid, data: Data, residual: Array, smoothing: Smoothing, own_data: bool = True
) -> Array:
    """[place, sex, age, year]; 0 where a place hears no data."""
    sources = np.unique(data.place)
    weights = place_weights(grid, np.arange(len(grid.places)), sources, smoothing.zeta, own_data)
    heard = weights.any(axis=0)
    if not heard.any():
        return np.zeros(grid.shape)

    def weighted_sum(amounts: Array) -> Array:
        sums = cell_sums(grid, data, amounts)[sources[heard]]
        within = over_age_and_time(grid, sums, smoothing.time_decay, smoothing.age_decay)
        return np.tensordot(weights[:, heard], within, axes=1)

    total = weighted_sum(np.ones(len(data)))
    return np.divide(weighted_sum(residual), total, out=np.zeros(grid.shape), where=total > 0)
