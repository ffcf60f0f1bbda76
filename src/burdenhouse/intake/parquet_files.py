"""Opening a Parquet file as a stream of text columns. Rows are numbered from 1."""

from collections.abc import Collection, Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

_BATCH_ROWS = 200_000


class ParquetTable:
    def __init__(self, path: Path) -> None:
        self._path = path
        self.header: list[str] = pq.read_schema(path).names
        self.ragged_rows: list[int] = []

    def batches(self, wanted: Collection[int]) -> Iterator[tuple[np.ndarray, list[pa.Array]]]:
        """Row numbers, and a text array for each column. Only the `wanted` columns are read."""
        names, done = [self.header[position] for position in wanted] or self.header[:1], 0
        with pq.ParquetFile(self._path) as file:
            for batch in file.iter_batches(_BATCH_ROWS, columns=names):
                blank = pa.repeat("", batch.num_rows)
                text = {name: batch[name].cast(pa.string()).fill_null("") for name in names}
                yield done + np.arange(1, batch.num_rows + 1), [text.get(name, blank) for name in self.header]
                done += batch.num_rows
