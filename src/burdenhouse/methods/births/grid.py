"""The bins of gestation and birthweight, read from their labels."""

import re
from collections.abc import Iterable
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from burdenhouse.methods.arrays import Floats

Span = tuple[float, float]
GESTATION, WEIGHT = 0, 1
_NUMBER = r"\s*(\d+(?:\.\d+)?)\s*"
_SPAN = rf"\[?{_NUMBER}(?:,|-|to){_NUMBER}\)?\s*"
_LABEL = re.compile(rf"(?:birth prevalence\s*-\s*)?{_SPAN}(?:wks?|weeks?)\s*,\s*{_SPAN}g", re.IGNORECASE)


class GridError(ValueError):
    """The bins do not make a grid. The message says why, and how to mend it."""


class Bin(NamedTuple):
    """Each span includes its start, and not its end."""

    weeks: Span
    grams: Span

    @property
    def label(self) -> str:
        return "{:g}-{:g} wk, {:g}-{:g} g".format(*self.weeks, *self.grams)


def read_bin(label: str) -> Bin | None:
    """None for a category that is no bin.

    >>> read_bin("Birth prevalence - [0, 24) wks, [0, 500) g").label
    '0-24 wk, 0-500 g'
    """
    if not (match := _LABEL.fullmatch(label.strip())):
        return None
    first_week, last_week, first_gram, last_gram = map(float, match.groups())
    return Bin((first_week, last_week), (first_gram, last_gram))


class Grid:
    """Arrays by bin are [bins, draws], in the order of `bins`. Those by cell are [weeks, grams, draws].

    The bins need not fill the rectangle of cells. A cell outside them counts in the nearest bin of its
    gestation, and the outer cells are open-ended.
    """

    def __init__(self, bins: Iterable[Bin], tmrel: Bin) -> None:
        self.bins = sorted(set(bins))
        spans = [sorted({each[axis] for each in self.bins}) for axis in (GESTATION, WEIGHT)]
        for each, unit in zip(spans, ("wk", "g"), strict=True):
            _check_spans(each, unit)
        self.edges = [np.array([each[0][0], *(end for _, end in each)]) for each in spans]
        #: [axes, bins]: each bin's row and column.
        self.positions = np.array(
            [[each.index(own[axis]) for own in self.bins] for axis, each in enumerate(spans)]
        )
        #: For each axis, which of its spans start in the TMREL block.
        self.safe_spans = [
            (start <= edges[:-1]) & (edges[:-1] < end)
            for edges, (start, end) in zip(self.edges, tmrel, strict=True)
        ]
        self.is_safe = self.safe_spans[0][self.positions[0]] & self.safe_spans[1][self.positions[1]]
        if not self.is_safe.any() or self.is_safe.sum() < self.safe_spans[0].sum() * self.safe_spans[1].sum():
            raise GridError(
                f"the TMREL block, {tmrel.label}, lacks bins. List them, with a relative risk of 1"
            )
        self._owners = np.zeros((len(self.bins), len(spans[0]) * len(spans[1])))
        for cell, (weeks, grams) in enumerate(product(*spans)):
            in_row = [each.grams for each in self.bins if each.weeks == weeks]
            nearest = Bin(weeks, min(max(grams, in_row[0]), in_row[-1]))
            if nearest not in self.bins:
                raise GridError(f"the bin {nearest.label} is absent from between its neighbours. Add it")
            self._owners[self.bins.index(nearest), cell] = 1

    def binned(self, cells: Floats) -> Floats:
        return self._owners @ cells.reshape(-1, cells.shape[-1])

    def in_cells(self, shares: Floats) -> Floats:
        cells = np.zeros((*(len(edges) - 1 for edges in self.edges), shares.shape[-1]))
        cells[self.positions[0], self.positions[1]] = shares
        return cells

    def totals(self, values: Floats, axis: int) -> Floats:
        """[spans, draws]: the sum over the bins in each of an axis's spans."""
        return (self.positions[axis] == np.arange(len(self.edges[axis]) - 1)[:, None]) @ values


def _check_spans(spans: list[Span], unit: str) -> None:
    for start, end in spans:
        if start >= end:
            raise GridError(f"the span {start:g}-{end:g} {unit} is empty. Its end is not part of it")
    for (start, end), (next_start, next_end) in pairwise(spans):
        if end != next_start:
            raise GridError(
                f"the spans {start:g}-{end:g} and {next_start:g}-{next_end:g} {unit} overlap or leave a gap. "
                "Start each where the one before it ends"
            )
