"""Cells with their draws, and their sums over places."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from burdenhouse.methods.arrays import Floats
from burdenhouse.steps.arrays import Relation, draws_by_id, packed, row_codes, table_of, unpacked

_KEYS = ["place_year_id", "cause_id", "measure", "in_dalys", "risk_id", "group_id"]
_FURTHER_KEYS = ["scenario_id", "projected_year"]
_FLAGS = ["is_known", "lacks_exposure"]
_ADD_ROWS = 2048


@dataclass
class Cells:
    """Cells in the order of their keys, and a row of draws for each.

    `keys` starts with the place. Its columns that are not named above are flags and amounts, which add up.
    """

    keys: pa.Table
    draws: Floats

    @classmethod
    def from_table(cls, table: pa.Table) -> "Cells":
        return cls(table.drop_columns(["cell_id", "number", "draws"]), unpacked(table["draws"]))

    def to_table(self) -> pa.Table:
        table = self.keys.append_column("cell_id", pa.array(np.arange(len(self.draws), dtype=np.int32)))
        table = table.append_column("number", pa.array(self.draws.mean(axis=1, dtype=np.float64)))
        return table.append_column("draws", packed(self.draws))

    def of_place(self, place_year_id: int, as_place: int) -> "Cells":
        """One place's cells, without a copy, relabelled as another place's."""
        start, end = np.searchsorted(
            self.keys["place_year_id"].to_numpy(), [place_year_id, place_year_id + 1]
        )
        return Cells(self.keys.slice(start, end - start), self.draws[start:end]).relabelled(as_place)

    def relabelled(self, place_year_id: int) -> "Cells":
        place = pa.array(np.full(len(self.draws), place_year_id, dtype=np.int64))
        return Cells(self.keys.set_column(0, "place_year_id", place), self.draws)


class CellSum:
    """A running sum of cells, matched by key. A sum has the flags that any of its parts has."""

    def __init__(self) -> None:
        self._total: Cells | None = None

    def result(self) -> Cells:
        if self._total is None:
            raise ValueError("A sum of cells needs at least one part.")
        return self._total

    def add(self, cells: Cells) -> None:
        if self._total is None:
            self._total = Cells(cells.keys, cells.draws.copy())
            return
        both = pa.concat_tables([self._total.keys, cells.keys])
        names = [name for name in both.column_names if name in _KEYS + _FURTHER_KEYS]
        _, first, position = np.unique(row_codes(both, names), return_index=True, return_inverse=True)
        old, new = np.split(position, [len(self._total.draws)])
        draws = self._total.draws
        if len(first) > len(old):
            draws = np.zeros((len(first), draws.shape[1]), dtype=draws.dtype)
            draws[old] = self._total.draws
        if len(first) == len(new):
            draws += cells.draws
        else:
            for start in range(0, len(new), _ADD_ROWS):
                draws[new[start : start + _ADD_ROWS]] += cells.draws[start : start + _ADD_ROWS]
        keys = both.select(names).take(first)
        for field in both.drop_columns(names).schema:
            sums = np.bincount(position, both[field.name].to_numpy())
            keys = keys.append_column(field, pa.array(sums).cast(field.type))
        self._total = Cells(keys, draws)


def collect_place_draws(cells: Relation, attributable: Relation, rollups: Relation) -> pa.Table:
    keys = table_of(cells).sort_by("cell_id").select(_KEYS + _FLAGS)
    return with_parents(Cells(keys, draws_by_id(attributable)), rollups)


def with_parents(computed: Cells, rollups: Relation) -> pa.Table:
    """The computed places' cells, and their sums for the parents in `rollups`. A batch has none of those."""
    parts = [row for row in table_of(rollups).sort_by("part_id").to_pylist() if row["distance"]]
    if not parts:
        return computed.to_table()
    everywhere = CellSum()
    everywhere.add(computed)
    for row in parts:
        everywhere.add(computed.of_place(row["part_id"], as_place=row["place_year_id"]))
    return everywhere.result().to_table()
