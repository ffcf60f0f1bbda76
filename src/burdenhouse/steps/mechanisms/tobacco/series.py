"""One quantity's past in one place, read many ages and years at a time.

The rows that hold and their draws are those of `Quantities`, which reads one point at a time.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from burdenhouse.methods.bands import BOTH
from burdenhouse.methods.draws import Floats, Sampler, interval_draws
from burdenhouse.steps.arrays import numbers
from burdenhouse.steps.mechanisms.bands import Group

Ints = NDArray[np.intp]
_OLDEST = 125


class Series:
    """Straight between its years, and flat past them. `table` has rows of `int_tobacco_histories`."""

    def __init__(self, table: pa.Table, ceiling: float, sampler: Sampler, used: set[int]) -> None:
        self._table, self._ceiling, self._sampler, self._used = table, ceiling, sampler, used
        self._year, start, end, sd, self._records = numbers(
            table, "year", "age_start", "age_end", "sd", "record_id"
        )
        self._sd, self._interval = np.nan_to_num(sd), numbers(table, "val", "lower", "upper")
        self._rows: dict[Group, list[int]] = {}
        for row, band in enumerate(zip(table["sex"].to_pylist(), start.tolist(), end.tolist(), strict=True)):
            self._rows.setdefault(Group(*band), []).append(row)
        #: From the most specific.
        self.bands = sorted(
            self._rows, key=lambda band: (band.end - band.start, band.sex == BOTH, band.start)
        )
        dated = self._year[~np.isnan(self._year)]
        # A year beyond each end stands for all the years past it.
        self._axis = np.arange(dated.min() - 1, dated.max() + 2) if dated.size else np.zeros(1)
        #: The first and last years with rows. A row for all years has no ends.
        self.span = (dated.min(), dated.max()) if 0 < dated.size == len(table) else (-np.inf, np.inf)
        self._positions: dict[tuple[Group, ...], Floats | None] = {}
        self._by_age: dict[str, Floats] = {}
        self._draws = np.empty((len(table), sampler.width), sampler.dtype)
        self._is_drawn = np.zeros(len(table), bool)

    def of_group(self, group: Group, years: Ints) -> Floats | None:
        """[years, draws]. None if no row covers the group."""
        found = self._of_people(group)
        return None if found is None else self._read(found[self._on_axis(years)])[0]

    def youngest(self, sex: str) -> float:
        return min((band.start for band in self.bands if band.sex in (sex, BOTH)), default=np.inf)

    def of_cohort(self, sex: str, years: Ints) -> tuple[Floats, Floats] | None:
        """The mean and SD at ages 0, 1, ... in those years. The youngest rows hold for all younger."""
        if sex not in self._by_age:
            lacking, youngest = np.full((len(self._axis), 3), np.nan), self.youngest(sex)
            ages = (max(age + 0.5, youngest) for age in range(_OLDEST))
            found = (self._of_people(Group(sex, age, age + 1e-6)) for age in ages)
            self._by_age[sex] = np.stack([lacking if each is None else each for each in found])
        positions = self._by_age[sex][np.arange(len(years)), self._on_axis(years)]
        return None if np.isnan(positions).any() else self._read(positions)

    def _on_axis(self, years: Ints) -> Ints:
        return np.clip(years - self._axis[0], 0, len(self._axis) - 1).astype(np.intp)

    def _of_people(self, group: Group) -> Floats | None:
        covering = tuple(
            band
            for band in self.bands
            if band.start <= group.start and group.end <= band.end and band.sex in (group.sex, BOTH)
        )
        if covering not in self._positions:
            self._positions[covering] = self._between_rows(covering) if covering else None
        return self._positions[covering]

    def _between_rows(self, bands: Sequence[Group]) -> Floats:
        """For each year: the row before, the row after, and the share of the way between them."""
        winner = np.full(len(self._axis), -1)
        for band in reversed(bands):
            rows = np.array(self._rows[band])
            is_dated = ~np.isnan(self._year[rows])
            for row in rows[~is_dated]:
                winner[:] = row
            winner[self._on_axis(self._year[rows[is_dated]])] = rows[is_dated]
        known = np.flatnonzero(winner >= 0)
        at = np.interp(np.arange(len(winner)), known, np.arange(len(known)))
        before, after = (winner[known[end(at).astype(np.intp)]] for end in (np.floor, np.ceil))
        return np.column_stack([before, after, at % 1])

    def _read(self, positions: Floats) -> tuple[Floats, Floats]:
        before, after = positions[:, :2].astype(np.intp).T
        along = positions[:, 2:].astype(self._sampler.dtype)
        self._draw(np.union1d(before, after))
        mean, sd = self._draws[before], self._sd[before, None]
        if along.any():
            mean, sd = mean + along * (self._draws[after] - mean), sd + along * (self._sd[after, None] - sd)
        return mean, sd

    def _draw(self, rows: Ints) -> None:
        rows = rows[~self._is_drawn[rows]]
        if rows.size:
            val, lower, upper = (column[rows] for column in self._interval)
            self._draws[rows] = interval_draws(val, lower, upper, self._scores, 0.0, self._ceiling)
            for row in self._kept.keys() & set(rows.tolist()):
                self._draws[row] = self._kept[row]
            self._is_drawn[rows] = True
            records = self._records[rows]
            self._used.update(records[~np.isnan(records)].astype(np.int64).tolist())

    @cached_property
    def _kept(self) -> dict[int, Floats]:
        """A modelled series keeps its draws in the study's years."""
        draws = self._table["draws"]
        return {row: draws[row].values.to_numpy() for row in np.flatnonzero(draws.is_valid()).tolist()}

    @cached_property
    def _scores(self) -> Floats:
        scores = self._sampler.normal_scores([self._table["draw_name"][0].as_py()])
        if not self._kept:
            return scores
        return np.sort(scores)[
            :, np.argsort(np.argsort(np.sum([*self._kept.values()], axis=0), kind="stable"))
        ]
