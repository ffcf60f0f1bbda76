"""Moving between dbt's tables and NumPy's arrays."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from burdenhouse.methods.draws import Floats, Sampler

#: What `dbt.ref` gives: a DuckDB relation, or an Arrow table when a partition runs.
Relation = Any

# Rows to turn at a time: a block of them by all draws stays in the processor's cache.
_TURN_ROWS = 128
_BATCH_ROWS = 8192


def table_of(relation: Relation) -> pa.Table:
    return relation if isinstance(relation, pa.Table) else relation.to_arrow_table()


def numbers(table: pa.Table, *names: str) -> list[Floats]:
    """Columns as float64, with NaN for null."""
    return [table[name].cast(pa.float64()).to_numpy() for name in names]


def sampler_of(settings: Relation) -> Sampler:
    (row,) = table_of(settings).to_pylist()
    return Sampler(row["draws"], row["seed"])


def draw_columns(key: str, ids: Any, draws: Floats) -> pa.Table:
    """A table with a column for each draw, which is the layout that SQL computes on fastest."""
    by_draw = np.empty(draws.shape[::-1], dtype=draws.dtype)
    for start in range(0, len(draws), _TURN_ROWS):
        by_draw[:, start : start + _TURN_ROWS] = draws[start : start + _TURN_ROWS].T
    names = [key, *(f"draw_{index}" for index in range(len(by_draw)))]
    return pa.table([pa.array(np.asarray(ids, dtype=np.int64)), *map(pa.array, by_draw)], names=names)


def draw_rows(relation: Relation, sampler: Sampler) -> Iterator[tuple[NDArray[np.int64], Floats]]:
    """A table of `draw_columns`, as batches of ids and their rows of draws."""
    is_table = isinstance(relation, pa.Table)
    for batch in relation.to_batches(_BATCH_ROWS) if is_table else relation.to_arrow_reader(_BATCH_ROWS):
        if batch.num_columns != sampler.width + 1:
            raise ValueError(f"dbt's variable `draws` must be the study's: {sampler.draws}.")
        draws = batch.remove_column(0).to_tensor(row_major=False).to_numpy()
        yield batch.column(0).to_numpy(), draws


def draw_matrix(relation: Relation, sampler: Sampler, last_id: int) -> Floats:
    """A table of `draw_columns` as a matrix whose row numbers are the ids. Other rows are zero."""
    matrix = np.zeros((last_id + 1, sampler.width), dtype=sampler.dtype)
    for ids, draws in draw_rows(relation, sampler):
        for start in range(0, len(ids), _TURN_ROWS):
            matrix[ids[start : start + _TURN_ROWS]] = draws[start : start + _TURN_ROWS]
    return matrix


def packed(draws: Floats) -> pa.Array:
    """Rows of draws as one column, without a copy."""
    return pa.FixedSizeListArray.from_arrays(draws.reshape(-1), draws.shape[1])


def unpacked(column: pa.ChunkedArray) -> Floats:
    array = column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()
    return array.flatten().to_numpy().reshape(-1, array.type.list_size)


def row_codes(table: pa.Table, names: list[str]) -> NDArray[np.int64]:
    """A number for each row that is equal for rows with equal keys, and sorts as the keys do."""
    codes = np.zeros(table.num_rows, dtype=np.int64)
    for name in names:
        encoded = table[name].combine_chunks().dictionary_encode()
        rank = np.argsort(np.argsort(encoded.dictionary.to_numpy(zero_copy_only=False)))
        codes = codes * len(rank) + rank[encoded.indices.to_numpy()]
    return codes
