"""Moving between dbt's tables and NumPy's arrays."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.draws import Sampler

#: What `dbt.ref` gives: a DuckDB relation, or an Arrow table when a partition runs.
Relation = Any
Row = dict[str, Any]


def table_of(relation: Relation) -> pa.Table:
    return relation if isinstance(relation, pa.Table) else relation.to_arrow_table()


def sorted_by(relation: Relation, *names: str) -> pa.Table:
    return table_of(relation).sort_by([(name, "ascending") for name in names])


def numbers(table: pa.Table, *names: str) -> list[NDArray[np.float64]]:
    """Columns as float64, with NaN for null."""
    return [table[name].cast(pa.float64()).to_numpy() for name in names]


def sampler_of(settings: Relation) -> Sampler:
    (row,) = table_of(settings).to_pylist()
    return Sampler(row["draws"], row["seed"])


def draw_table(ids: Any, draws: Floats) -> pa.Table:
    """The form of every model that holds draws: an `id`, and its `draws`."""
    return pa.table({"id": np.asarray(ids, dtype=np.int64), "draws": packed(draws)})


def draws_by_id(relation: Relation, id_column: str = "id") -> Floats:
    """A `draw_table` as a matrix, in order of id."""
    table = table_of(relation)
    ids, draws = table[id_column].to_numpy(), unpacked(table["draws"])
    return draws if (np.diff(ids) > 0).all() else draws[np.argsort(ids)]


def packed(draws: Floats) -> pa.Array:
    """Rows of draws as one column, without a copy."""
    return pa.FixedSizeListArray.from_arrays(draws.reshape(-1), draws.shape[1])


def packed_where(is_kept: NDArray[np.bool_], draws: Floats) -> pa.Array:
    """A column that is null but for the rows in `is_kept`, which take those of `draws` in turn."""
    offsets = np.append(0, np.cumsum(is_kept) * draws.shape[-1])
    values = draws.astype(np.float32, copy=False).ravel()
    return pa.LargeListArray.from_arrays(offsets, values, mask=pa.array(~is_kept))


def unpacked(column: pa.ChunkedArray) -> Floats:
    array = column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()
    # DuckDB's lists do not carry their length in their type.
    width = -1 if len(array) else getattr(array.type, "list_size", 1)
    return array.flatten().to_numpy().reshape(len(array), width)


def row_codes(table: pa.Table, names: list[str]) -> NDArray[np.int64]:
    """A number for each row that is equal for rows with equal keys, and sorts as the keys do."""
    codes = np.zeros(table.num_rows, dtype=np.int64)
    for name in names:
        encoded = table[name].combine_chunks().dictionary_encode()
        rank = np.argsort(np.argsort(encoded.dictionary.to_numpy(zero_copy_only=False)))
        codes = codes * len(rank) + rank[encoded.indices.to_numpy()]
    return codes


def numbered(table: pa.Table, columns: list[str], name: str = "row") -> pa.Table:
    return table.select(columns).append_column(name, pa.array(np.arange(table.num_rows)))


def matching_rows(
    wanted: pa.Table, held: pa.Table, keys: list[str], held_keys: list[str] | None = None
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The rows of `wanted` whose keys `held` has, in order, and their rows there."""
    left, right = numbered(wanted, keys), numbered(held, held_keys or keys, "position")
    pairs = left.join(right, keys, held_keys, join_type="inner", use_threads=False).sort_by("row")
    return pairs["row"].to_numpy(), pairs["position"].to_numpy()


def tables_by(relation: Relation, key: str, *order: str) -> dict[Any, pa.Table]:
    """The rows of each value of `key`, sorted by the columns in `order`."""
    return slices_by(sorted_by(relation, key, *order), key)


def slices_by(table: pa.Table, key: str) -> dict[Any, pa.Table]:
    """The same, of a table that is already in order of `key`."""
    values, starts, counts = np.unique(table[key].to_numpy(), return_index=True, return_counts=True)
    return {value: table.slice(*rows) for value, *rows in zip(values.tolist(), starts, counts, strict=True)}


def stacked(blocks: Iterable[Mapping[str, Any]], schema: pa.Schema) -> pa.Table:
    return pa.Table.from_batches([batch_of(block, schema) for block in blocks], schema)


def batch_of(columns: Mapping[str, Any], schema: pa.Schema) -> pa.RecordBatch:
    """Arrays that broadcast together, as rows. NaN is null, and so is a column that is not given."""
    arrays = {name: value for name, value in columns.items() if isinstance(value, pa.Array)}
    plain = {name: value for name, value in columns.items() if name not in arrays and value is not None}
    for name, values in zip(plain, np.broadcast_arrays(*plain.values()), strict=True):
        arrays[name] = pa.array(values.ravel(), schema.field(name).type, from_pandas=True)
    count = len(next(iter(arrays.values())))
    filled = [arrays[each.name] if each.name in arrays else pa.nulls(count, each.type) for each in schema]
    return pa.RecordBatch.from_arrays(filled, schema=schema)
