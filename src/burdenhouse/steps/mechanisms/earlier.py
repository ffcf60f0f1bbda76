"""Finding the rows of other models' results, which are read only for the risks and places that ask."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from burdenhouse.methods.draws import Sampler
from burdenhouse.steps.arrays import Relation, Row, slices_by

#: Each column of draws, and that of its central value.
CENTRAL_OF = {"draws": "val", "level_draws": "level", "sd_draws": "sd"}


class Earlier:
    def __init__(self, sampler: Sampler) -> None:
        self._sampler = sampler
        self.relations: list[Relation] = []
        self._tables: dict[tuple[str, int], list[dict[int, pa.Table]]] = {}
        self._place_id = 0
        self._by_group: dict[tuple[str, int], dict[int, list[Row]]] = {}

    def rows(self, kind: str, place_id: int, risk_id: int, group_id: int) -> Sequence[Row]:
        """In the order in which they were found."""
        if not self.relations:
            return ()
        if place_id != self._place_id:
            self._place_id, self._by_group = place_id, {}
        if (kind, risk_id) not in self._by_group:
            by_group = self._by_group[kind, risk_id] = defaultdict(list)
            for by_place in self._read(kind, risk_id):
                for row in self._unpacked(by_place[place_id]) if place_id in by_place else ():
                    for each in row["group_ids"]:
                        by_group[each].append(row)
        return self._by_group[kind, risk_id].get(group_id, ())

    def _read(self, kind: str, risk_id: int) -> list[dict[int, pa.Table]]:
        if (kind, risk_id) not in self._tables:
            wanted = (each.filter(f"kind = '{kind}' and risk_id = {risk_id}") for each in self.relations)
            tables = (each.order("place_year_id, position").to_arrow_table() for each in wanted)
            self._tables[kind, risk_id] = [slices_by(table, "place_year_id") for table in tables]
        return self._tables[kind, risk_id]

    def _unpacked(self, table: pa.Table) -> list[Row]:
        plain = ["variant_id", "group_ids", "cause_ids", "paf_measure", "category", *CENTRAL_OF.values()]
        rows: list[Row] = table.select(plain).to_pylist()
        width, dtype = self._sampler.width, self._sampler.dtype
        for column, central in CENTRAL_OF.items():
            kept = iter(table[column].combine_chunks().flatten().to_numpy().reshape(-1, width))
            for row, is_kept in zip(rows, table[column].is_valid().to_pylist(), strict=True):
                if is_kept:
                    row[column] = next(kept)
                else:
                    row[column] = None if row[central] is None else np.full(width, row[central], dtype)
        return rows
