"""Writing a table as CSV or Parquet, a batch at a time."""

import json
from collections.abc import Iterable
from functools import partial
from itertools import chain
from pathlib import Path

import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq

from burdenhouse.console import never_a_formula


def write_file(path: Path, batches: Iterable[pa.Table]) -> None:
    """In the format of its ending. There must be at least one batch."""
    is_csv = path.suffix == ".csv"
    ready = (_for_csv(batch) if is_csv else batch for batch in batches)
    first = next(ready)
    # Estimates seldom repeat, so a dictionary of them only costs time.
    labels = [field.name for field in first.schema if not pa.types.is_floating(field.type)]
    opened = pyarrow.csv.CSVWriter if is_csv else partial(pq.ParquetWriter, use_dictionary=labels)
    with path.open("wb") as file, opened(file, first.schema) as writer:
        for batch in chain([first], ready):
            writer.write_table(batch)


def flattened(rows: pa.Table) -> pa.Table:
    """With lists and other nested values as JSON, and all else but numbers and flags as text."""
    return pa.Table.from_arrays([_flat(column) for column in rows.columns], rows.column_names)


def _flat(column: pa.ChunkedArray) -> pa.ChunkedArray | pa.Array:
    kind = column.type
    if pa.types.is_integer(kind) or pa.types.is_floating(kind) or pa.types.is_boolean(kind):
        return column
    if pa.types.is_decimal(kind):
        return column.cast(pa.float64(), safe=False)
    if pa.types.is_string(kind):
        return column
    values = column.to_pylist()
    if pa.types.is_nested(kind):
        values = [
            None
            if value is None
            else json.dumps(dict(value) if pa.types.is_map(kind) else value, ensure_ascii=False, default=str)
            for value in values
        ]
    return pa.array([None if value is None else str(value) for value in values], pa.string())


def _for_csv(rows: pa.Table) -> pa.Table:
    columns = [_as_text(each) if pa.types.is_string(each.type) else each for each in flattened(rows).columns]
    return pa.Table.from_arrays(columns, list(map(never_a_formula, rows.column_names)))


def _as_text(column: pa.ChunkedArray) -> pa.Array:
    encoded = column.combine_chunks().dictionary_encode()
    return pa.array(map(never_a_formula, encoded.dictionary.to_pylist()), pa.string()).take(encoded.indices)
