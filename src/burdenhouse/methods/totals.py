"""95% intervals of totals, taken draw by draw."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from burdenhouse.methods.draws import Floats

# Enough values to amortise Python's overhead, few enough to stay in the processor's cache.
_BLOCK_VALUES = 128_000


def interval(draws: Floats) -> Floats:
    """The 2.5% and 97.5% points of each row, as ``numpy.quantile`` defines them. Sorts ``draws``."""
    draws.sort(axis=1)
    position = np.array([0.025, 0.975]) * (draws.shape[1] - 1)
    below = position.astype(np.intp)
    low, high = draws[:, below], draws[:, np.minimum(below + 1, draws.shape[1] - 1)]
    return low + (high - low) * (position - below).astype(draws.dtype)


def total_intervals(
    cell_draws: Floats, totals: csr_array, denominators: csr_array, denominator_of: NDArray[np.integer]
) -> tuple[Floats, Floats]:
    """Intervals of weighted sums of cells, and of their ratios to other sums of cells.

    ``totals`` and ``denominators`` have a row for each sum and a column for each cell. Total ``i``
    is divided by denominator ``denominator_of[i]``; 0 / 0 counts as 0. Totals that share a
    denominator should lie together, since the sums of only one block exist at a time.
    """
    count, width = totals.shape[0], cell_draws.shape[1]
    sums, ratios = np.empty((2, count, 2), dtype=cell_draws.dtype)
    step = max(_BLOCK_VALUES // width, 1)
    for start in range(0, count, step):
        block = slice(start, min(start + step, count))
        wanted = denominator_of[block]
        first = int(wanted.min())
        divisor = _rows(denominators, slice(first, int(wanted.max()) + 1)) @ cell_draws
        divisor[divisor == 0] = np.inf
        total = _rows(totals, block) @ cell_draws
        ratio = divisor[wanted - first]
        np.divide(total, ratio, out=ratio)
        sums[block], ratios[block] = interval(total), interval(ratio)
    return sums, ratios


def _rows(matrix: csr_array, rows: slice) -> csr_array:
    """``matrix[rows]`` without the copy and the search over columns."""
    offsets = matrix.indptr[rows.start : rows.stop + 1]
    entries = slice(offsets[0], offsets[-1])
    shape = (len(offsets) - 1, matrix.shape[1])
    return csr_array((matrix.data[entries], matrix.indices[entries], offsets - offsets[0]), shape=shape)
