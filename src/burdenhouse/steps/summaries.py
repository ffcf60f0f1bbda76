"""Sums of rows of draws, and the columns that report them."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.totals import interval


def summed(draws: Floats, rows: NDArray[np.integer], totals: NDArray[np.integer], count: int) -> Floats:
    """`count` totals, each the sum of the `rows` of `draws` that `totals` puts in it."""
    return csr_array((np.ones(len(rows), draws.dtype), (totals, rows)), shape=(count, len(draws))) @ draws


def with_interval(name: str, draws: Floats) -> dict[str, Floats]:
    """The mean and 95% bounds along the last axis. Bounds are NaN for a lone draw, or beside a NaN mean."""
    mean = draws.mean(axis=-1, dtype=np.float64)
    bounds = interval(draws.reshape(-1, draws.shape[-1]).copy()).T.reshape(2, *mean.shape)
    lower, upper = np.where(np.isnan(mean) | (draws.shape[-1] == 1), np.nan, bounds.astype(np.float64))
    return {name: mean, f"{name}_lower": lower, f"{name}_upper": upper}


def interval_columns(*names: str) -> list[str]:
    return [f"{name}{end}" for name in names for end in ("", "_lower", "_upper")]
