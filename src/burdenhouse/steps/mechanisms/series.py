"""One place's rows of a mean, or of one category's share, and their draws: in any year, at any age."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from burdenhouse.methods.arrays import Flags, Floats, Ints
from burdenhouse.methods.draws import Sampler, interval_draws
from burdenhouse.methods.timeline import Points, timeline_of
from burdenhouse.steps.arrays import numbers
from burdenhouse.steps.mechanisms.bands import Group


class Quantity(NamedTuple):
    """Each is [draws]. `mean` is a mean, or a category's share."""

    mean: Floats
    sd: Floats | None = None
    level: Floats | None = None
    category: str | None = None


class Trace(NamedTuple):
    #: [points, draws], with NaN at ages that have no row in any year.
    values: Floats
    #: [points, 1]: central values, with 0 for a row that has none.
    sds: Floats
    #: [points]: see `Points`.
    is_early: Flags
    is_late: Flags

    @property
    def is_unknown(self) -> Flags:
        return np.isnan(self.values[:, 0])


class Drawing(NamedTuple):
    sampler: Sampler
    #: Of the series' random numbers.
    name: str
    ceiling: float
    #: Whether a row whose interval goes below 0 has draws that do.
    is_signed: bool
    #: Takes the ids of the records that are read.
    used: set[int]


class Series:
    """`table` has rows of `int_quantities`. They are drawn when they are first read."""

    def __init__(self, table: pa.Table, drawing: Drawing) -> None:
        self._table, self._drawing, self._sampler = table, drawing, drawing.sampler
        whom = (table[name].to_pylist() for name in ("year", "sex", "age_start", "age_end"))
        self.timeline = timeline_of(tuple(zip(*whom, strict=True)))
        columns = numbers(table, "val", "lower", "upper", "sd", "level", "year", "record_id")
        self._val, self._lower, self._upper, self._sd, self._level, self._years, records = columns
        #: By row. A modelled one's is 0.
        self.record_ids = np.where(np.isnan(records), 0, records).astype(np.int64)
        # The last line is for row -1: nobody's.
        self._draws = np.empty((len(table) + 1, self._sampler.width), self._sampler.dtype)
        self._draws[-1] = np.nan
        self._is_drawn = np.arange(len(table) + 1) == len(table)
        self._quantities: dict[int, Quantity] = {}

    @cached_property
    def sds(self) -> Floats:
        """By row: the central value, or 0."""
        return np.nan_to_num(np.append(self._sd, 0))

    def row_at(self, group: Group, year: int) -> int:
        return self.timeline.row_at(group.sex, group.start, group.end, year)

    def at(self, group: Group, year: int) -> Quantity | None:
        """From a row for that very year, or for all years. Its arrays are shared, and so read-only."""
        if (row := self.row_at(group, year)) < 0:
            return None
        if row not in self._quantities:
            if not self._is_drawn[row]:
                # The year's other groups are read next, and are far quicker drawn together.
                self._draw(np.flatnonzero((self._years == year) | np.isnan(self._years)))
            if record_id := int(self.record_ids[row]):
                self._drawing.used.add(record_id)
            mean, sd = self._draws[row].copy(), self._kept("sd_draws", row)
            mean.flags.writeable = False
            self._quantities[row] = Quantity(
                mean,
                self._certain(self._sd[row]) if sd is None else sd,
                self._certain(self._level[row]),
                self._table["category"][row].as_py(),
            )
        return self._quantities[row]

    def read(self, points: Points) -> Trace:
        """The history at points that `timeline` has located."""
        before, after, along = points[:3]
        self._use(np.union1d(before, after))
        # Many points share their rows and their weight, so each blend is made once.
        label = (before * len(self._draws) + after) * 2.0 + along
        _, first, blend_of = np.unique(label, return_index=True, return_inverse=True)
        low, blends = self._draws[before[first]], self._draws[after[first]]
        blends -= low
        blends *= along[first, None].astype(blends.dtype)
        blends += low
        sds = self.sds[before] + along * (self.sds[after] - self.sds[before])
        return Trace(blends[blend_of], sds[:, None], points.is_early, points.is_late)

    def means(self, rows: Ints) -> Floats:
        """[rows, draws]"""
        self._use(rows)
        return self._draws[rows]

    def _use(self, rows: Ints) -> None:
        self._draw(rows)
        self._drawing.used.update(filter(None, self.record_ids[rows[rows >= 0]].tolist()))

    def _draw(self, rows: Ints) -> None:
        rows = rows[~self._is_drawn[rows]]
        self._is_drawn[rows] = True
        for row in rows[self._has_draws[rows]].tolist():
            self._draws[row] = self._kept("draws", row)
        rows = rows[~self._has_draws[rows]]
        is_negative = (np.fmin(self._val[rows], self._lower[rows]) < 0) & self._drawing.is_signed
        for alike, floor in ((rows[is_negative], -np.inf), (rows[~is_negative], 0.0)):
            if alike.size:
                interval = self._val[alike], self._lower[alike], self._upper[alike]
                self._draws[alike] = interval_draws(*interval, self._scores, floor, self._drawing.ceiling)

    @cached_property
    def _has_draws(self) -> Flags:
        return np.asarray(self._table["draws"].is_valid(), bool)

    @cached_property
    def _scores(self) -> Floats:
        """A modelled series keeps draws only in the study's years. Its other years take the same ranks."""
        scores = self._sampler.normal_scores([self._drawing.name])
        if not self._has_draws.any():
            return scores
        kept = self._table["draws"].combine_chunks().flatten().to_numpy().reshape(-1, self._sampler.width)
        return np.sort(scores)[:, np.argsort(np.argsort(kept.sum(axis=0), kind="stable"))]

    def _kept(self, column: str, row: int) -> Floats | None:
        draws = self._table[column]
        if draws.null_count == len(draws) or not draws[row].is_valid:
            return None
        return np.asarray(draws[row].values)

    def _certain(self, value: float) -> Floats | None:
        if np.isnan(value):
            return None
        draws = np.full(self._sampler.width, value, dtype=self._sampler.dtype)
        draws.flags.writeable = False
        return draws
