"""One place's exposure, to a risk or an indicator, with its draws: in the study's year, or in the past."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import ArrayLike

from burdenhouse.methods.draws import Floats, Sampler, interval_draws
from burdenhouse.steps.mechanisms.bands import Group, most_specific

Row = dict[str, Any]
DRAW_COLUMNS = ("draws", "level_draws", "sd_draws")


class Quantity(NamedTuple):
    """Each is [draws]. `mean` is a mean, or a category's share."""

    mean: Floats
    sd: Floats | None = None
    level: Floats | None = None
    category: str | None = None


class Quantities:
    """The rows of one risk or indicator in one place. Its draws are those that a generic PAF would take."""

    def __init__(self, table: pa.Table, name: str, is_share: bool, sampler: Sampler, used: set[int]) -> None:
        self._table, self._name, self._is_share, self._sampler, self._used = (
            table,
            name,
            is_share,
            sampler,
            used,
        )
        self._rows: dict[str, dict[int | None, list[Row]]] = defaultdict(lambda: defaultdict(list))
        for position, row in enumerate(table.drop_columns(["draws", "sd_draws"]).to_pylist()):
            self._rows[row["category_key"]][row["year"]].append(row | {"position": position})
        self._scores: dict[str, Floats] = {}

    @property
    def category_keys(self) -> list[str]:
        return sorted(self._rows)

    def years(self, category: str = "") -> list[int]:
        """Those with rows of their own. A row for all years adds none."""
        return sorted(year for year in self._rows.get(category.lower(), ()) if year is not None)

    def at(self, group: Group, year: int, category: str = "") -> Quantity | None:
        row = self._row(group, year, category)
        if row is None:
            return None
        sd, level = (None if row[name] is None else self._certain(row[name]) for name in ("sd", "level"))
        given_sd = self._given(row, "sd_draws")
        return Quantity(self._means([row])[0], sd if given_sd is None else given_sd, level, row["category"])

    def history(self, sex: str, ages: ArrayLike, years: ArrayLike, category: str = "") -> Floats:
        """[points, draws] at exact ages: straight between years, flat past them, NaN at ages with none."""
        known = self.years(category)
        points = [*zip(*(np.ravel(each).tolist() for each in np.broadcast_arrays(ages, years)), strict=True)]
        series: dict[float, list[Row]] = {}
        found = np.full((len(points), self._sampler.width), np.nan, dtype=self._sampler.dtype)
        for position, (age, year) in enumerate(points):
            person = Group(sex, age, age + 1e-6)
            if own := self._row(person, year, category):
                found[position] = self._means([own])[0]
                continue
            if age not in series:
                series[age] = [row for each in known if (row := self._row(person, each, category))]
            if rows := series[age]:
                at = float(np.interp(year, [row["year"] for row in rows], np.arange(len(rows))))
                before, after = self._means([rows[int(at)], rows[min(int(at) + 1, len(rows) - 1)]])
                found[position] = before + (at % 1) * (after - before)
        return found

    def _row(self, group: Group, year: int, category: str) -> Row | None:
        by_year = self._rows.get(category.lower(), {})
        rows = most_specific([*by_year.get(year, ()), *by_year.get(None, ())], group)
        return rows[0] if rows else None

    def _means(self, rows: Sequence[Row]) -> Floats:
        for row in rows:
            if "mean" not in row:
                given = self._given(row, "draws")
                row["mean"] = self._from_interval(row) if given is None else given
                self._used.update([row["record_id"]] if row["record_id"] else [])
        return np.stack([row["mean"] for row in rows])

    def _from_interval(self, row: Row) -> Floats:
        val, lower, upper = (np.array([row[name]], dtype=float) for name in ("val", "lower", "upper"))
        floor = -np.inf if np.fmin(val, lower)[0] < 0 else 0.0
        ceiling = 1.0 if self._is_share or row["category_key"] else np.inf
        return interval_draws(val, lower, upper, self._scores_of(row["category_key"]), floor, ceiling)[0]

    def _scores_of(self, key: str) -> Floats:
        """A modelled series keeps draws only in the study's years. Its other years take the same ranks."""
        if key not in self._scores:
            scores = self._sampler.normal_scores([f"{self._name}|{key}"])
            rows = [row for rows in self._rows[key].values() for row in rows]
            kept = [draws for row in rows if (draws := self._given(row, "draws")) is not None]
            if kept:
                scores = np.sort(scores)[:, np.argsort(np.argsort(np.sum(kept, axis=0), kind="stable"))]
            self._scores[key] = scores
        return self._scores[key]

    def _given(self, row: Row, column: str) -> Floats | None:
        draws = self._table[column][row["position"]]
        return draws.values.to_numpy() if draws.is_valid else None

    def _certain(self, value: float) -> Floats:
        return np.full(self._sampler.width, value, dtype=self._sampler.dtype)
