"""Telling of the columns that have values but no header."""

from collections.abc import Collection

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from burdenhouse.intake.batches import Findings


class UnnamedColumns:
    def __init__(self, positions: Collection[int], findings: Findings) -> None:
        self._positions, self._findings = positions, findings
        self._examples: dict[int, str] = {}
        #: Of the first column, where R and pandas write their row numbers.
        self._is_whole = self._is_years = True

    def look_at(self, rows: np.ndarray, text: list[pa.Array]) -> None:
        for position in self._positions:
            cells = text[position]
            if (first := pc.index(pc.not_equal(cells, ""), True).as_py()) >= 0:
                self._examples.setdefault(position, f"{cells[first].as_py()[:60]!r} in row {rows[first]}")
            if position == 0:
                self._is_whole &= _all_match(cells, r"^\d+$")
                self._is_years &= _all_match(cells, r"^(19|20)\d\d$")

    def finish(self) -> None:
        for position, example in sorted(self._examples.items()):
            if position or self._is_years or not self._is_whole:
                rule = "these columns have values but no header, and are not read."
                mend = (
                    "Give each a header of its own. A decimal comma needs quotes if commas divide the file."
                )
                self._findings.warn(rule, mend, f"column {position + 1} has {example}")


def _all_match(cells: pa.Array, pattern: str) -> bool:
    return bool(pc.all(pc.match_substring_regex(cells, pattern)).as_py())
