"""Leaving out a table's empty rows, and the notes below it."""

import re
from collections.abc import Callable, Collection, Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from burdenhouse.intake.opened_table import Table, TextBatch

_MOST_NOTES = 100
_NOTE_START = re.compile(
    r'"?([#*†‡©]|```|(sources?|(foot)?notes?|citation|data from|last updated|copyright)\b)', re.IGNORECASE
)
_NUMBER = re.compile(r"[+-]?[\d.,]+([eE][+-]?\d+)?%?")


def filled_batches(table: Table, wanted: Collection[int]) -> Iterator[TextBatch]:
    """The table's batches without stray spaces, empty rows or empty batches."""
    for rows, text in table.batches(wanted):
        filled = np.zeros(len(rows), dtype=bool)
        text = [pc.utf8_trim_whitespace(column) for column in text]
        for column in text:
            filled |= pc.not_equal(column, "").to_numpy(False)
            if filled.all():
                break
        if not filled.all():
            rows, text = rows[filled], [column.filter(filled) for column in text]
        if len(rows):
            yield rows, text


class Body:
    """A table's rows down to its last one of data. A row that could be data is never taken for a note."""

    def __init__(
        self,
        table: Table,
        wanted: Collection[int],
        required: Collection[int],
        could_hold: Callable[[int, str], bool],
    ) -> None:
        self._table, self._wanted, self._required, self._could_hold = table, wanted, required, could_hold
        #: Filled in once the batches have been read.
        self.notes: dict[int, list[str]] = {}

    def __iter__(self) -> Iterator[TextBatch]:
        held: TextBatch | None = None
        for rows, text in filled_batches(self._table, self._wanted):
            if held and len(rows) < _MOST_NOTES:
                rows = np.concatenate([held[0], rows])
                text = [pa.concat_arrays(pair) for pair in zip(held[1], text, strict=True)]
            elif held:
                yield held
            held = rows, text
        if held:
            rows, text = held
            count = self._count_data(rows, text) if self._table.header_row else len(rows)
            if count:
                yield rows[:count], [column[:count] for column in text]

    def _count_data(self, rows: np.ndarray, text: list[pa.Array]) -> int:
        ragged, count = self._table.ragged_rows, len(rows)
        for number in sorted([*rows[-_MOST_NOTES:].tolist(), *ragged], reverse=True)[:_MOST_NOTES]:
            cells = ragged.get(number) or [column[count - 1].as_py() for column in text]
            if not self._is_note([cell.strip() for cell in cells], is_ragged=number in ragged):
                break
            self.notes[number] = cells
            count -= number not in ragged
        return count

    def _is_note(self, cells: list[str], *, is_ragged: bool) -> bool:
        filled = {position: cell for position, cell in enumerate(cells) if cell}
        is_lone = not self._required and len(filled) == 1 < len(cells)
        is_whole = all(at in filled for at in self._required) and not is_lone
        if not filled or (is_whole and not is_ragged):
            return False
        position, first = next(iter(filled.items()))
        has_number = any(map(_NUMBER.fullmatch, filled.values()))
        if _NOTE_START.match(first) and (":" in first or not has_number):
            return True
        return " " in first and not has_number and not self._could_hold(position, first)
