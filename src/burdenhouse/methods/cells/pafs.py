"""PAFs over grid cells (GBD 2021 risk factors appendix, ambient particulate matter, proportional PAFs)."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from burdenhouse.methods.arrays import Floats, blocks

# Blocks of about this many values stay in the processor's cache.
_BLOCK_VALUES = 16_000
BINS_PER_DRAW = 128


class Excess(NamedTuple):
    """A share of the people in every cell, and what they have on top of the cell's level. Each is [draws]."""

    share: Floats
    level: Floats


def mixed_risk(risk_with: Callable[[Floats | float], Floats], excesses: Sequence[Excess]) -> Floats:
    """(1 - sum P) x RR(A) + sum P x RR(A + H), where `risk_with(H)` is RR(A + H)."""
    base = risk_with(0.0)
    return base + sum(excess.share * (risk_with(excess.level) - base) for excess in excesses)


def mean_paf(
    shares: Floats, levels: Floats, risk_at: Callable[[Floats], Floats], excesses: Sequence[Excess] = ()
) -> Floats:
    """The sum over cells of share x (1 - 1 / RR). Both arrays broadcast to [cells, draws].

    >>> mean_paf(np.full((2, 1), 0.5), np.array([[1.0], [4.0]]), lambda level: level).tolist()
    [0.375]
    """

    def pafs(block: Floats) -> Floats:
        return 1 - 1 / mixed_risk(lambda excess: risk_at(block + excess), excesses)

    return np.sum([(shares[rows] * pafs(levels[rows])).sum(axis=0) for rows in cell_blocks(levels)], axis=0)


def merged_by_draw(shares: Floats, levels: Floats, tmrel: Floats) -> tuple[Floats, Floats]:
    """Fewer shares and levels, [bins, draws], that keep each draw's people and mean.

    Cells with unlike intervals must be kept apart until they are drawn. Within a draw only the level counts,
    and the TMREL, where risk has a corner, can be the edge of a bin.
    """
    count, draws = levels.shape
    if count <= BINS_PER_DRAW:
        return shares[:, None], levels
    distance = levels - tmrel
    position = np.arcsinh(distance / max(float((shares @ np.abs(distance)).mean()), 1e-12))
    step = np.maximum(np.ptp(position, axis=0) / BINS_PER_DRAW, 1e-6)
    bins = np.floor(position / step).astype(np.intp)
    bins -= bins.min(axis=0)
    index, size = (bins * draws + np.arange(draws)).ravel(), (bins.max() + 1) * draws
    people, total = (
        np.bincount(index, weights.ravel(), size).reshape(-1, draws)
        for weights in (np.repeat(shares, draws), shares[:, None] * distance)
    )
    return np.asarray(people, float), (tmrel + total / np.maximum(people, 1e-300)).astype(levels.dtype)


def split_paf(paf: Floats, base_mean: Floats, excesses: Sequence[Excess]) -> tuple[Floats, Floats]:
    """The base's part, A / (A + sum P x H), and the excess's, which is the rest."""
    excess_mean = sum(excess.share * excess.level for excess in excesses)
    excess_part = paf * excess_mean / np.maximum(base_mean + excess_mean, 1e-30)
    return paf - excess_part, excess_part


def cell_blocks(levels: Floats) -> Iterator[slice]:
    """Slices of the rows of [cells, draws]."""
    return blocks(len(levels), _BLOCK_VALUES // levels.shape[1])
