"""Opening CSV as a stream of text columns, with spreadsheet row numbers."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Collection, Iterator
from itertools import islice
from typing import IO

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from burdenhouse.intake import limits
from burdenhouse.intake.code_pages import guess_code_page, marked_encoding
from burdenhouse.intake.opened_table import HEAD_ROWS, Clues, Table, TextBatch, find_header
from burdenhouse.problems import InputError, Problem, name_rows

SAVE_AS_UTF8 = (
    'Save it as "CSV UTF-8", or name its code page in its entry in study.yml: `encoding: windows-1250`.'
)
_BLOCK_BYTES = 8 << 20
_HEAD_BYTES = 1 << 20
_DELIMITERS = ",;\t|"


class TextTable(Table):
    delimiter: str

    def __init__(self, name: str, open_file: Callable[[], IO[bytes]], most_bytes: int, clues: Clues) -> None:
        self._name, self._open, self._most_bytes = name, open_file, most_bytes
        with open_file() as file:
            start = file.read(_HEAD_BYTES)
        stated = marked_encoding(start) or clues.encoding
        if b"\0" in start[:200].partition(b"\n")[0] and not (stated or "").lower().startswith("utf"):
            mend = "If it is a workbook or an archive, give it its own ending, such as .xlsx or .zip."
            raise InputError([Problem(name, "this is not a text file.", mend)])
        is_utf8, self._has_quotes = self._scan()
        if not stated and not is_utf8:
            self.guess = guess_code_page(self._blocks(), clues.is_known)
        self._encoding = self.guess.encoding if self.guess else stated or "utf-8"
        is_meant_as_utf8 = codecs.lookup(self._encoding).name in ("utf-8", "utf-8-sig")
        self._is_damaged = is_meant_as_utf8 and not is_utf8
        text = start.decode(self._encoding, errors="replace").removeprefix("\ufeff")
        self.delimiter, head, index = self._find_header(text, clues)
        self._note_surroundings(head, index)
        header = head[index]
        if 0 < len(self.first_row) < len(header) and not "".join(header[len(self.first_row) :]).strip():
            header = header[: len(self.first_row)]
        super().__init__(header)
        # Arrow sees a quote only as a value's first character.
        gap = re.compile(f'(?<=[{self.delimiter}]) +(?=")')
        self._gap = gap if gap.search(text) else None
        self._is_ready = is_meant_as_utf8 and is_utf8 and not self._gap

    def batches(self, wanted: Collection[int]) -> Iterator[TextBatch]:
        names = [str(position) for position in range(len(self.header))]
        skipped: list[int] = []
        done = 0

        def skip_ragged(row: pyarrow.csv.InvalidRow) -> str:
            skipped.append(row.number)
            if row.number > (self.header_row or 0) and row.text.strip(f' \t\xa0\x1a"{self.delimiter}'):
                self.ragged_rows[row.number] = row.text.split(self.delimiter)
            return "error" if len(self.ragged_rows) > limits.RAGGED_ROWS else "skip"

        with self._open() as file:
            # Where UTF-8 is damaged, the replacement characters show in which rows.
            errors = "replace" if self._is_damaged else "strict"
            try:
                for batch in pyarrow.csv.open_csv(
                    file if self._is_ready else _AsUtf8(file, self._encoding, errors, self._gap),
                    pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=_BLOCK_BYTES),
                    pyarrow.csv.ParseOptions(
                        delimiter=self.delimiter,
                        newlines_in_values=True,
                        ignore_empty_lines=False,
                        invalid_row_handler=skip_ragged,
                    ),
                    pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
                ):
                    rows = _row_numbers(done, batch.num_rows, skipped)
                    done += batch.num_rows
                    first = int(np.searchsorted(rows, self.header_row or 0, side="right"))
                    rows = rows[first:]
                    yield rows, [self._checked(column[first:], rows) for column in batch.columns]
            except pa.ArrowInvalid:
                if len(self.ragged_rows) > limits.RAGGED_ROWS:
                    raise InputError([ragged_problem(self._name, self)]) from None
                raise
            except UnicodeError:
                raise InputError([self._undecodable(self._name)]) from None

    def _blocks(self) -> Iterator[bytes]:
        with self._open() as file:
            while block := file.read(_HEAD_BYTES):
                yield block + file.readline(_HEAD_BYTES)

    def _scan(self) -> tuple[bool, bool]:
        """Whether the file is UTF-8, and whether it has quotes. It stops at a limit."""
        decoder = codecs.getincrementaldecoder("utf-8")()
        is_utf8, has_quotes, size, lines = True, False, 0, 0
        for block in self._blocks():
            size += len(block)
            lines += int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))
            limits.check_unpacked(self._name, size, self._most_bytes)
            limits.check(self._name, "rows", lines, limits.ROWS)
            has_quotes = has_quotes or b'"' in block
            try:
                if is_utf8:
                    decoder.decode(block)
            except UnicodeError:
                is_utf8 = False
        return is_utf8 and not decoder.getstate()[0], has_quotes

    def _find_header(self, text: str, clues: Clues) -> tuple[str, list[list[str]], int]:
        """The delimiter that gives the most expected headers, the first rows, and the header's index."""
        found = []
        for delimiter in _DELIMITERS:
            head = _first_rows(text, delimiter)
            if header := find_header(head, clues):
                index, score = header
                found.append(((score, len(head[index])), delimiter, head, index))
        if not found:
            mend = "Put the names of the columns in the first row, or remove the file."
            raise InputError([Problem(self._name, "the file is empty, or its first rows are.", mend)])
        return max(found, key=lambda option: option[0])[1:]

    def _checked(self, text: pa.Array, rows: np.ndarray) -> pa.Array:
        if self._is_damaged and len(damaged := rows[pc.match_substring(text, "\ufffd").to_numpy(False)]):
            raise InputError([self._undecodable(name_rows(self._name, damaged.tolist()))])
        if not self._has_quotes:
            return text
        # A quote that is never closed takes the rows after it into its value, where they would be lost.
        like_a_row = f"[\r\n]([^\r\n]*[{self.delimiter}]){{{min((len(self.header) + 1) // 2, 50)}}}"
        if len(swallowing := rows[pc.match_substring_regex(text, like_a_row).to_numpy(False)]):
            rule = "a quoted value runs on over what look like further rows."
            raise InputError([Problem(name_rows(self._name, swallowing.tolist()), rule, "Close the quote.")])
        return text

    def _undecodable(self, place: str) -> Problem:
        return Problem(place, f"the text is not all {self._encoding.upper()}.", SAVE_AS_UTF8)


def ragged_problem(name: str, table: Table, notes: Collection[int] = ()) -> Problem:
    rule = f"the number of values differs from the {len(table.header)} in the header."
    mend = "Put quotes around values that hold the delimiter, and move notes below the table."
    return Problem(name_rows(name, table.ragged_rows.keys() - notes), rule, mend)


class _AsUtf8(io.RawIOBase):
    def __init__(self, file: IO[bytes], encoding: str, errors: str, unwanted: re.Pattern[str] | None) -> None:
        self._text, self._unwanted = io.TextIOWrapper(file, encoding, errors, newline=""), unwanted

    def readable(self) -> bool:
        return True

    def read(self, size: int = -1) -> bytes:
        # A character takes up to four bytes, and each half may be as long.
        text = self._text.read(size // 8) + self._text.readline(size // 8)
        return (self._unwanted.sub("", text) if self._unwanted else text).encode()


def _first_rows(text: str, delimiter: str) -> list[list[str]]:
    rows: list[list[str]] = []
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        for row in islice(reader, HEAD_ROWS):
            rows.append(row)
    except csv.Error:
        pass  # A value too long to be a header: this is the wrong delimiter, or the header lies above.
    return rows


def _row_numbers(done: int, count: int, skipped: list[int]) -> np.ndarray:
    kept = np.arange(done + 1, done + count + 1)
    kept_before_each_skip = np.array(skipped, dtype=int) - np.arange(1, len(skipped) + 1)
    return kept + np.searchsorted(kept_before_each_skip, kept)
