"""The tables in a file, whatever its format and packing."""

import gzip
import io
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, cast

from burdenhouse.intake import limits
from burdenhouse.intake.excel_files import ExcelTable, Worksheet, worksheets_in
from burdenhouse.intake.opened_table import Clues, Table
from burdenhouse.intake.parquet_files import ParquetTable
from burdenhouse.intake.statistical_files import READERS, StatisticalTable
from burdenhouse.intake.text_files import TextTable
from burdenhouse.problems import InputError, Problem

_TEXT, _EXCEL, _PARQUET = (".csv", ".tsv", ".txt"), (".xlsx", ".xlsm"), (".parquet", ".pq")
# A zip's tables are the first of these that it has. What lies beside them is a codebook or a note.
_ZIPPED = ((".csv", ".tsv"), (*_EXCEL, *_PARQUET), (".txt",))
_CITATION = "citation.txt"

Opener = Callable[[], IO[bytes]]


@dataclass(frozen=True)
class Sheet:
    """One table: a file, one file in a zip, or one sheet of a workbook."""

    name: str
    open: Callable[[Clues], Table]
    citation: str | None = None
    worksheet: Worksheet | None = None


def sheets_in(path: Path, name: str) -> list[Sheet]:
    suffix = path.suffix.lower()
    if suffix in READERS:
        return [Sheet(name, lambda _: StatisticalTable(path, name))]
    if suffix in (*_TEXT, *_EXCEL, *_PARQUET):
        return _sheets(name, suffix, lambda: path.open("rb"), limits.FILE_BYTES)
    most_bytes = limits.most_unpacked(path.stat().st_size, limits.FILE_BYTES)
    if suffix == ".gz":
        return _sheets(name, ".csv", lambda: cast(IO[bytes], gzip.open(path)), most_bytes)
    if suffix == ".zip":
        return _zipped_sheets(path, name, most_bytes)
    rule = "only CSV, .xlsx, Parquet, Stata, SPSS and SAS files, and .zip and .gz, can be read."
    raise InputError([Problem(name, rule, 'Save it as "CSV UTF-8".')])


def open_table(sheet: Sheet, clues: Clues | None = None) -> Table:
    table = sheet.open(clues or Clues())
    limits.check(sheet.name, "columns", len(table.header), limits.COLUMNS)
    return table


def _sheets(name: str, suffix: str, open_file: Opener, most_bytes: int) -> list[Sheet]:
    if suffix in _PARQUET:
        return [Sheet(name, lambda _: ParquetTable(name, open_file))]
    if suffix in _EXCEL:
        with open_file() as file:
            worksheets = worksheets_in(file, name)
        return [Sheet(sheet.name, partial(ExcelTable, sheet), worksheet=sheet) for sheet in worksheets]
    return [Sheet(name, partial(TextTable, name, open_file, most_bytes))]


def _zipped_sheets(path: Path, name: str, most_bytes: int) -> list[Sheet]:
    with zipfile.ZipFile(path) as archive:
        limits.check(name, "files in a zip", len(archive.filelist), limits.ZIP_MEMBERS)
        limits.check_unpacked(name, sum(member.file_size for member in archive.filelist), most_bytes)
        if any(member.flag_bits & 1 for member in archive.filelist):
            raise InputError([Problem(name, "the zip has a password.", "Unpack it.")])
        members = [member for member in sorted(archive.namelist()) if not member.startswith("__MACOSX/")]
        notes = [member for member in members if PurePosixPath(member).name.lower() == _CITATION]
        citation = read_citation(archive.read(notes[0])) if notes else None
    for endings in _ZIPPED:
        if tables := [
            member for member in members if member.lower().endswith(endings) and member not in notes
        ]:
            break
    else:
        mend = "Unpack it, or download it again as CSV."
        raise InputError([Problem(name, "the zip holds no CSV, .xlsx or Parquet file.", mend)])
    sheets = []
    for member in tables:
        shown, suffix = f"{name}/{member}", PurePosixPath(member).suffix.lower()
        opener = (
            partial(_open_member, path, member) if suffix in _TEXT else partial(_hold, path, member, shown)
        )
        sheets += [replace(sheet, citation=citation) for sheet in _sheets(shown, suffix, opener, most_bytes)]
    return sheets


def _open_member(path: Path, member: str) -> IO[bytes]:
    with zipfile.ZipFile(path) as archive:
        return archive.open(member)  # The member keeps the file open until it is closed itself.


def _hold(path: Path, member: str, name: str) -> IO[bytes]:
    """These formats are read out of order, and each step back in a zip would unpack it anew."""
    with zipfile.ZipFile(path) as archive:
        limits.check_unpacked(name, archive.getinfo(member).file_size, limits.HELD_BYTES)
        return io.BytesIO(archive.read(member))


def read_citation(content: bytes) -> str:
    text = " ".join(content.decode("utf-8-sig", errors="replace").split())
    return text.rpartition("cite data included in this download:")[2].strip()
