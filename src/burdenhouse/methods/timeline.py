"""Which of a quantity's rows hold for people of any age, in any year.

That depends only on the rows' years, sexes and ages, so places with the same ones share a timeline.
"""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from burdenhouse.methods.arrays import Flags, Floats, Ints
from burdenhouse.methods.bands import BOTH


class Band(NamedTuple):
    """Whom a row is for. Without a year, it holds in every year."""

    year: int | None
    sex: str
    start: float
    end: float


class Points(NamedTuple):
    """Each is [points]. A point lies `along` the way from the row `before` to the row `after`."""

    #: -1 for people who have no row in any year.
    before: Ints
    after: Ints
    along: Floats
    #: Those before the first year given, and after the last. They take that year's row.
    is_early: Flags
    is_late: Flags

    @property
    def is_unknown(self) -> Flags:
        return self.before < 0


class Timeline:
    """In each year the narrowest band holds, then one sex before both, then a row with that year."""

    def __init__(self, rows: Sequence[Band]) -> None:
        self.rows = rows
        self.years = sorted({row.year for row in rows if row.year is not None})
        self._line_of = {year: line for line, year in enumerate(self.years)}
        ranks = [(row.end - row.start, row.sex == BOTH, row.start, row.year is None) for row in rows]
        # From the most specific, and then -1 for no row.
        self._order = np.array([*sorted(range(len(rows)), key=ranks.__getitem__), -1])
        ranked = [rows[position] for position in self._order[:-1]]
        self._lines = np.array([-1 if row.year is None else self._line_of[row.year] for row in ranked], int)
        self._sexes = np.array([row.sex for row in ranked], str)
        self._starts, self._ends = np.reshape([(row.start, row.end) for row in ranked], (-1, 2)).T
        self._holders: dict[tuple[str, float, float], Ints] = {}

    @cached_property
    def bands(self) -> set[tuple[str, float, float]]:
        return {(row.sex, row.start, row.end) for row in self.rows}

    @cached_property
    def span(self) -> tuple[float, float]:
        """The first and last years with rows. A row for all years has no ends."""
        is_dated = self.years and all(row.year is not None for row in self.rows)
        return (self.years[0], self.years[-1]) if is_dated else (-np.inf, np.inf)

    def youngest(self, sex: str) -> float:
        return min((start for each, start, _ in self.bands if each in (sex, BOTH)), default=np.inf)

    def row_at(self, sex: str, start: float, end: float, year: int) -> int:
        """The row that holds in that very year for all of those ages, or -1."""
        return int(self._holders_of(sex, start, end)[self._line_of.get(year, -1)])

    def locate(self, sex: str, ages: ArrayLike, years: ArrayLike, width: float = 0) -> Points:
        """People of exact `ages`, or up to `width` years older: straight between years, flat past them.

        Where a row for all years covers them, it fills the years between, and nothing is interpolated.
        """
        ages, years = np.broadcast_arrays(np.asarray(ages, float), np.asarray(years, float))
        return _located(self, sex, ages.tobytes(), years.tobytes(), width)

    def _holders_of(self, sex: str, start: float, end: float) -> Ints:
        """The row that holds in each of `years`, and lastly in any other."""
        if (sex, start, end) not in self._holders:
            covers = (self._starts <= start) & (start < self._ends) & (end <= self._ends)
            ranks = np.flatnonzero(covers & ((self._sexes == sex) | (self._sexes == BOTH)))
            best = np.full(len(self.years) + 1, len(self.rows))
            np.minimum.at(best, self._lines[ranks], ranks)
            self._holders[sex, start, end] = self._order[np.minimum(best, best[-1])]
        return self._holders[sex, start, end]

    def _locate(self, sex: str, ages: Floats, years: Floats, width: float) -> Points:
        count = len(self.years)
        distinct, column = np.unique(ages, return_inverse=True)
        holders = [self._holders_of(sex, age, age + width) for age in distinct.tolist()]
        holder = np.array(holders, np.intp).reshape(-1, count + 1).T[:, column]
        years = np.where(holder[-1] < 0, years, years.round())

        dates, lines, has_row = np.array([*self.years, 0]), np.arange(count)[:, None], holder[:-1] >= 0
        earlier = np.where(has_row & (dates[:-1, None] <= years), lines, -1).max(axis=0, initial=-1)
        later = np.where(has_row & (dates[:-1, None] >= years), lines, count).min(axis=0, initial=count)
        is_dated = (earlier == later) | ((holder[-1] < 0) & has_row.any(axis=0))
        is_early, is_late = is_dated & (earlier < 0), is_dated & (later == count)
        low = np.where(is_dated, np.where(is_early, later, earlier), count)
        high = np.where(is_dated, np.where(is_late, earlier, later), count)
        along = np.where(low == high, 0, (years - dates[low]) / np.maximum(dates[high] - dates[low], 1))
        points = np.arange(len(years))
        return Points(holder[low, points], holder[high, points], along, is_early, is_late)


@lru_cache(maxsize=256)
def timeline_of(rows: tuple[tuple[int | None, str, float, float], ...]) -> Timeline:
    return Timeline([Band(*row) for row in rows])


@lru_cache(maxsize=512)
def _located(timeline: Timeline, sex: str, ages: bytes, years: bytes, width: float) -> Points:
    points = timeline._locate(sex, np.frombuffer(ages), np.frombuffer(years), width)
    for shared in points:
        shared.flags.writeable = False
    return points
