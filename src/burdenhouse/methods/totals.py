"""Totals over ages and sexes taken draw by draw, and their 95% intervals."""

import numpy as np

from burdenhouse.methods.arrays import Floats, Ints


def interval(draws: Floats) -> Floats:
    """The 2.5% and 97.5% points of each row, as ``numpy.quantile`` defines them. Sorts ``draws``."""
    draws.sort(axis=1)
    position = np.array([0.025, 0.975]) * (draws.shape[1] - 1)
    below = position.astype(np.intp)
    low, high = draws[:, below], draws[:, np.minimum(below + 1, draws.shape[1] - 1)]
    return low + (high - low) * (position - below).astype(draws.dtype)


def total_intervals(parts: Floats, weights: Floats, risks: Ints, totals: Ints) -> Floats:
    """Bounds of attributable totals and their PAFs: four for each of ``risks`` and ``totals``.

    ``parts`` is [risks, groups, draws]. Its risk 0 is the burden itself, which the PAFs divide by, with
    0 / 0 counted as 0. ``weights`` is [totals, groups].
    """
    # A parent risk often has just its child's draws, so sorting them again would be wasted.
    distinct, same_as = np.unique(_first_equal(parts), return_inverse=True)
    sums = (weights @ parts[distinct]).reshape(-1, parts.shape[2])
    wanted, position = np.unique(same_as[risks] * len(weights) + totals, return_inverse=True)
    burden = sums[: len(weights)]
    divisors = np.where(burden == 0, np.inf, burden)[wanted % len(weights)]
    numbers = sums[wanted]
    pafs = np.divide(numbers, divisors, out=divisors)
    return np.hstack([interval(numbers), interval(pafs)])[position]


def _first_equal(parts: Floats) -> list[int]:
    """For each risk, the first one that has the same draws."""
    first_with: dict[bytes, int] = {}
    firsts = [first_with.setdefault(draws[:, 0].tobytes(), risk) for risk, draws in enumerate(parts)]
    return [
        first if first == risk or np.array_equal(parts[first], parts[risk]) else risk
        for risk, first in enumerate(firsts)
    ]
