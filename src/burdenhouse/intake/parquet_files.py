"""Opening a Parquet file as a stream of text columns. Rows are numbered from 1."""

from collections.abc import Callable, Collection, Iterator
from typing import IO

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from burdenhouse.intake import limits
from burdenhouse.intake.opened_table import Table, TextBatch

_BATCH_ROWS, _BATCH_CELLS = 200_000, 4_000_000


class ParquetTable(Table):
    def __init__(self, name: str, open_file: Callable[[], IO[bytes]]) -> None:
        self._open = open_file
        with open_file() as content, pq.ParquetFile(content) as file:
            limits.check(name, "rows", file.metadata.num_rows, limits.ROWS)
            groups = map(file.metadata.row_group, range(file.metadata.num_row_groups))
            limits.check_unpacked(name, sum(group.total_byte_size for group in groups), limits.FILE_BYTES)
            super().__init__(file.schema_arrow.names)
            self._types = [getattr(kind, "value_type", kind) for kind in file.schema_arrow.types]

    def is_text(self, position: int, rows: np.ndarray) -> np.ndarray:
        return np.full(len(rows), self._types[position] in (pa.string(), pa.large_string()))

    def batches(self, wanted: Collection[int]) -> Iterator[TextBatch]:
        names, done = [self.header[position] for position in wanted] or self.header[:1], 0
        with self._open() as content, pq.ParquetFile(content) as file:
            for batch in file.iter_batches(min(_BATCH_ROWS, _BATCH_CELLS // len(names)), columns=names):
                blank = pa.repeat("", batch.num_rows)
                text = {name: batch[name].cast(pa.string()).fill_null("") for name in names}
                yield done + np.arange(1, batch.num_rows + 1), [text.get(name, blank) for name in self.header]
                done += batch.num_rows
