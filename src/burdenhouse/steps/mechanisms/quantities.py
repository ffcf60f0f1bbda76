"""The exposure that was supplied or modelled, to risks and indicators, by place."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from itertools import groupby

import numpy as np
import pyarrow as pa

from burdenhouse.methods.draws import SHARE_ROUNDING, Sampler
from burdenhouse.steps.arrays import Relation, Row, slices_by
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.series import Drawing, Quantity, Series

# A query costs more than a place's rows, but all places' draws at once could fill the memory.
_PLACES_PER_QUERY = 16


class Quantities:
    """The rows of one risk or indicator in one place, in order of category."""

    def __init__(self, table: pa.Table, drawing: Drawing) -> None:
        self._table, self._drawing = table, drawing
        self._rows: dict[str, tuple[int, int]] = {}
        start = 0
        for key, rows in groupby(table["category_key"].to_pylist()):
            self._rows[key] = start, len(list(rows))
            start += self._rows[key][1]
        self.category_keys = sorted(self._rows)
        self._series: dict[str, Series] = {}

    def series(self, category: str = "") -> Series:
        """It has no rows if the place lacks that category."""
        if (key := category.lower()) not in self._series:
            name, ceiling = f"{self._drawing.name}|{key}", 1.0 if key else self._drawing.ceiling
            rows = self._table.slice(*self._rows.get(key, (0, 0)))
            self._series[key] = Series(rows, self._drawing._replace(name=name, ceiling=ceiling))
        return self._series[key]

    def at(self, group: Group, year: int, category: str = "") -> Quantity | None:
        return self.series(category).at(group, year) if category.lower() in self._rows else None

    def all_at(self, group: Group, year: int) -> dict[str, Quantity]:
        """By the key of their category. A mean's is empty."""
        return {key: each for key in self.category_keys if (each := self.at(group, year, key))}


class ChangedQuantities(Quantities):
    """The same, with one year's as a scenario has it. No scenario changes the past: `series` is as it was."""

    def __init__(
        self, own: Quantities, year: int, change: Callable[[Group, dict[str, Quantity]], dict[str, Quantity]]
    ) -> None:
        vars(self).update(vars(own))
        self._own, self._year, self._change = own, year, change

    def at(self, group: Group, year: int, category: str = "") -> Quantity | None:
        return self.all_at(group, year).get(category.lower())

    def all_at(self, group: Group, year: int) -> dict[str, Quantity]:
        own = self._own.all_at(group, year)
        return self._change(group, own) if year == self._year else own


class Given:
    """Reads `int_quantities` a few places at a time, and keeps what was drawn for the latest place."""

    def __init__(self, rows: Relation, members: Mapping[int, Row], sampler: Sampler, used: set[int]) -> None:
        self._members, self._sampler, self._used = members, sampler, used
        no_draws = "* replace (null::float[] as draws, null::float[] as sd_draws)"
        self._rows = rows if sampler.draws else rows.select(no_draws)
        self._none = self._rows.limit(0).to_arrow_table()
        #: By risk or indicator, the ids of the places that have rows, and the number of each one's query.
        self._queries: dict[int, dict[int, int]] = defaultdict(dict)
        for risk_id, location_id in rows.select("risk_id, location_id").distinct().order("all").fetchall():
            self._queries[risk_id][location_id] = len(self._queries[risk_id]) // _PLACES_PER_QUERY
        self._tables: dict[int, dict[int, pa.Table]] = {}
        self._location_id = 0
        self._drawn: dict[tuple[int, bool], Quantities] = {}

    def has(self, risk_id: int, location_id: int | None = None) -> bool:
        """In that place, or in any."""
        places = self._queries.get(risk_id, {})
        return bool(places) if location_id is None else location_id in places

    def of(self, risk_id: int, location_id: int, location: str, is_signed: bool) -> Quantities:
        if location_id != self._location_id:
            self._location_id, self._drawn = location_id, {}
        if (risk_id, is_signed) not in self._drawn:
            member = self._members[risk_id]
            name, ceiling = f"exposure|{member['risk']}|{location}", 1.0 if member["is_share"] else np.inf
            drawing = Drawing(self._sampler, name, ceiling, is_signed, self._used)
            self._drawn[risk_id, is_signed] = Quantities(self._table(risk_id, location_id), drawing)
        return self._drawn[risk_id, is_signed]

    def release(self) -> None:
        self._tables, self._drawn = {}, {}

    def _table(self, risk_id: int, location_id: int) -> pa.Table:
        if not self.has(risk_id, location_id):
            return self._none
        if location_id not in self._tables.get(risk_id, ()):
            queries = self._queries[risk_id]
            ids = [each for each, query in queries.items() if query == queries[location_id]]
            rows = self._rows.filter(f"risk_id = {risk_id} and location_id between {ids[0]} and {ids[-1]}")
            table = rows.order("location_id, category_key, year, sex, age_start, age_end").to_arrow_table()
            self._tables[risk_id] = slices_by(table, "location_id")
        return self._tables[risk_id][location_id]


def lists_everyone(exposure: Mapping[str, Quantity]) -> bool:
    """Whether it is a mean, or categories whose shares sum to 1."""
    return "" in exposure or sum(float(each.mean.mean()) for each in exposure.values()) >= 1 - SHARE_ROUNDING


def fingerprint(quantities: Mapping[str, Quantity]) -> Hashable:
    """Equal for groups with the same draws, which can then share a result."""
    return tuple(
        (key, *(None if draws is None else draws.tobytes() for draws in (each.mean, each.sd, each.level)))
        for key, each in quantities.items()
    )
