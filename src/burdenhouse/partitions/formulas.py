"""Evaluating a model's `per_draw` formula on arrays. The dbt macro of that name says what a formula means."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import duckdb
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from burdenhouse.methods.arrays import Floats
from burdenhouse.steps.arrays import draw_table, unpacked

MARKER = "-- per_draw "
# Small enough for a formula's temporaries to stay in the processor's cache.
_BLOCK_VALUES = 64_000
# Operands are [rows of a key, keys, draws].
_FUNCTIONS = {
    "__builtins__": {},
    "sum": lambda values: values.sum(axis=0),
    "product": lambda values: values.prod(axis=0),
    "greatest": np.maximum,
}


def evaluate(code: str, connection: duckdb.DuckDBPyConnection, tables: Mapping[str, pa.Table]) -> pa.Table:
    """Run a compiled model's SQL down to its formula, and then the formula."""
    common_tables, _, rest = code.partition(MARKER)
    spec = json.loads(rest.splitlines()[0])
    rows = connection.execute(
        f"{common_tables} select * from {spec['rows']} order by {spec['key']}, columns(*)"
    )
    table = rows.to_arrow_table()
    inputs = {
        name: _Input([tables[model] for model in models], table[id_column])
        for name, (id_column, models) in spec["inputs"].items()
    }
    like = next(iter(inputs.values())).draws
    columns = {name: table[name].to_numpy().astype(like.dtype) for name in spec["columns"]}
    formula = compile(spec["formula"], "<formula>", "eval")

    ids, starts, counts = np.unique(table[spec["key"]].to_numpy(), return_index=True, return_counts=True)
    result = np.empty((len(ids), like.shape[1]), dtype=like.dtype)
    for keys, count in _blocks(counts, like.shape[1]):
        members = starts[keys] + np.arange(count)[:, None]
        values: dict[str, Any] = {name: column[members][..., None] for name, column in columns.items()}
        values |= {name: operand.take(members) for name, operand in inputs.items()}
        result[keys] = eval(
            formula, _FUNCTIONS, values
        )  # The project's own formula. No study's text is in it.
    return draw_table(ids, result)


class _Input:
    """An uncertain value for each row: the draws of its id, or 1 where the id is null."""

    def __init__(self, tables: Sequence[pa.Table], wanted: pa.ChunkedArray) -> None:
        filled = [table for table in tables if table.num_rows] or tables[:1]
        matrices = [unpacked(table["draws"]) for table in filled]
        self.draws = matrices[0] if len(matrices) == 1 else np.concatenate(matrices)
        ids = pa.concat_arrays([table["id"].combine_chunks() for table in filled])
        positions = pc.index_in(wanted.cast(pa.int64()), ids)
        if positions.null_count != wanted.null_count:
            raise LookupError("A formula refers to an id that has no draws.")
        self._positions = positions.fill_null(-1).to_numpy()

    def take(self, rows: NDArray[np.intp]) -> Floats:
        positions = self._positions[rows]
        is_one = positions < 0
        if is_one.all():
            return np.ones((*rows.shape, 1), dtype=self.draws.dtype)
        values = self.draws.take(positions, axis=0, mode="clip")
        values[is_one] = 1
        return values


def _blocks(counts: NDArray[np.intp], width: int) -> Iterator[tuple[NDArray[np.intp], int]]:
    """Keys that have the same number of rows, a few at a time, with that number."""
    for count in np.unique(counts).tolist():
        keys = np.flatnonzero(counts == count)
        step = max(_BLOCK_VALUES // (count * width), 1)
        for start in range(0, len(keys), step):
            yield keys[start : start + step], count
