"""The tables in a file, and CSV as a stream of text columns, with spreadsheet row numbers."""

import codecs
import csv
import io
import zipfile
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Protocol

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from burdenhouse.intake.excel_files import ExcelTable, Worksheet, worksheets_in
from burdenhouse.intake.parquet_files import ParquetTable
from burdenhouse.intake.statistical_files import READERS, StatisticalTable
from burdenhouse.problems import InputError, Problem, name_rows

_TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
_BLOCK_BYTES = 8 << 20
_SAVE_AS_UTF8 = 'Save it as "CSV UTF-8".'


@dataclass(frozen=True)
class Sheet:
    """One table: a file, one CSV file in a zip, or one sheet of a workbook."""

    name: str
    open: Callable[[], IO[bytes]]
    citation: str | None = None
    #: What reads it, if it is not text.
    reader: "Callable[[], Table] | None" = None
    worksheet: Worksheet | None = None


def sheets_in(path: Path, name: str) -> list[Sheet]:
    if path.suffix.lower() in _TEXT_SUFFIXES:
        return [Sheet(name, lambda: path.open("rb"))]
    if path.suffix.lower() in READERS:
        return [Sheet(name, lambda: path.open("rb"), reader=partial(StatisticalTable, path, name))]
    if path.suffix.lower() in (".parquet", ".pq"):
        return [Sheet(name, lambda: path.open("rb"), reader=partial(ParquetTable, path))]
    if path.suffix.lower() == ".xlsx":
        return [
            Sheet(sheet.name, lambda: path.open("rb"), reader=partial(ExcelTable, sheet), worksheet=sheet)
            for sheet in worksheets_in(path, name)
        ]
    if path.suffix.lower() != ".zip":
        rule = "only CSV files, zips of them, and .xlsx, Parquet, Stata, SPSS and SAS files can be read."
        raise InputError([Problem(name, rule, _SAVE_AS_UTF8)])
    with zipfile.ZipFile(path) as archive:
        members = [member for member in sorted(archive.namelist()) if not member.startswith("__MACOSX/")]
        notes = [member for member in members if PurePosixPath(member).name.lower() == "citation.txt"]
        citation = _citation(archive.read(notes[0])) if notes else None
    tables = [member for member in members if member.lower().endswith((".csv", ".tsv"))]
    if not tables:
        raise InputError([Problem(name, "the zip holds no CSV file.", "Download it again as CSV.")])
    return [Sheet(f"{name}/{member}", partial(_open_member, path, member), citation) for member in tables]


def _open_member(path: Path, member: str) -> IO[bytes]:
    with zipfile.ZipFile(path) as archive:
        return archive.open(member)  # The member keeps the file open until it is closed itself.


def _citation(content: bytes) -> str:
    text = " ".join(content.decode("utf-8-sig", errors="replace").split())
    return text.rpartition("cite data included in this download:")[2].strip()


class Table(Protocol):
    """A sheet's header, and its rows in batches."""

    header: list[str]
    ragged_rows: list[int]

    def batches(self, wanted: Collection[int]) -> Iterator[tuple[np.ndarray, list[pa.Array]]]: ...


def open_table(sheet: Sheet) -> Table:
    return sheet.reader() if sheet.reader else TextTable(sheet)


class TextTable:
    """A sheet's header, and its rows in batches."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        with sheet.open() as file:
            start = file.read(1 << 20)
        is_utf16 = start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        self._encoding = "utf-16" if is_utf16 else "utf-8"
        text = start.decode("utf-16" if is_utf16 else "utf-8-sig", errors="replace")
        first_line = next(iter(text.splitlines()), "")
        if not first_line.strip():
            rule = "the first row is empty."
            raise InputError([Problem(sheet.name, rule, "Put the names of the columns in the first row.")])
        self._delimiter = max(",;\t", key=first_line.count)
        self.header = next(csv.reader(io.StringIO(first_line), delimiter=self._delimiter))
        #: Rows with too many or too few values. Filled in as the batches are read.
        self.ragged_rows: list[int] = []
        self._skipped_rows: list[int] = []

    def batches(self, wanted: Collection[int]) -> Iterator[tuple[np.ndarray, list[pa.Array]]]:
        """Row numbers, counting the header as row 1, and a text array for each column."""
        names = [str(position) for position in range(len(self.header))]
        done = 0
        with self._sheet.open() as file:
            reader = pyarrow.csv.open_csv(
                file,
                pyarrow.csv.ReadOptions(
                    column_names=names, encoding=self._encoding, use_threads=False, block_size=_BLOCK_BYTES
                ),
                pyarrow.csv.ParseOptions(
                    delimiter=self._delimiter,
                    newlines_in_values=True,
                    ignore_empty_lines=False,
                    invalid_row_handler=self._skip_ragged,
                ),
                pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.binary())),
            )
            for batch in reader:
                rows = self._row_numbers(done, batch.num_rows)
                header_rows = int(done == 0)
                done += batch.num_rows
                columns = [self._decode(column, rows)[header_rows:] for column in batch.columns]
                yield rows[header_rows:], columns

    def _skip_ragged(self, row: pyarrow.csv.InvalidRow) -> str:
        self._skipped_rows.append(row.number)
        if row.text.strip(f" \t{self._delimiter}"):
            self.ragged_rows.append(row.number)
        return "skip"

    def _row_numbers(self, done: int, count: int) -> np.ndarray:
        kept = np.arange(done + 1, done + count + 1)
        skipped = np.array(self._skipped_rows, dtype=int)
        kept_before_each_skip = skipped - np.arange(1, len(skipped) + 1)
        return kept + np.searchsorted(kept_before_each_skip, kept)

    def _decode(self, column: pa.Array, rows: np.ndarray) -> pa.Array:
        try:
            text = column.cast(pa.string())
        except pa.ArrowInvalid:
            values = column.to_pylist()
            bad = [int(row) for row, value in zip(rows, values, strict=True) if not _is_utf8(value)]
            place = name_rows(self._sheet.name, bad)
            raise InputError([Problem(place, "the text is not UTF-8.", _SAVE_AS_UTF8)]) from None
        # A quote that is never closed takes the rows after it into its value, where they would be lost.
        like_a_row = f"[\r\n]([^\r\n]*{self._delimiter}){{{(len(self.header) + 1) // 2}}}"
        if len(swallowing := rows[pc.match_substring_regex(text, like_a_row).to_numpy(False)]):
            rule = "a quoted value runs on over what look like further rows."
            raise InputError(
                [Problem(name_rows(self._sheet.name, swallowing.tolist()), rule, "Close the quote.")]
            )
        return text


def _is_utf8(value: bytes) -> bool:
    return value.decode(errors="replace").encode() == value
