"""Opening the sheets of an .xlsx workbook as text, with their own row numbers."""

import io
import re
import zipfile
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import IO, Any
from xml.etree import ElementTree

import numpy as np
import pyarrow as pa

from burdenhouse.intake import limits
from burdenhouse.intake.excel_formats import cells_in_styles, column_number, percent_styles
from burdenhouse.intake.opened_table import HEAD_ROWS, Clues, Table, TextBatch, find_header
from burdenhouse.problems import InputError, Problem, name_rows

# The reader gives a blank for these, and in most columns a blank means "all".
_ERROR_CELL = rb'(?=[^>]*\bt="e")'
_UNCALCULATED_CELL = rb'(?![^>]*\bt="str")[^>]*><f\b[^>]*?(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
_VALUELESS_CELL = re.compile(rb'<c (?=[^>]*\br="[A-Z]+(\d+)")(?:%b|%b)' % (_ERROR_CELL, _UNCALCULATED_CELL))
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d{1,9})"[^>]*(?<!/)>')


@dataclass(frozen=True)
class Worksheet:
    name: str
    #: Every cell as text, from A1.
    rows: list[list[str]]
    #: The first and last row of each range of merged cells.
    merged_rows: list[tuple[int, int]]
    #: Rows and columns, from 1: of text that has a point, and of numbers that are shown as percentages.
    dotted_text: set[tuple[int, int]]
    percentages: set[tuple[int, int]]
    is_hidden: bool


@dataclass(frozen=True)
class _Markup:
    """What a sheet's XML says, and the reader of its values does not."""

    valueless_rows: list[int]
    percent_cells: set[tuple[int, int]]
    is_hidden: bool


def worksheets_in(file: IO[bytes], name: str) -> list[Worksheet]:
    """The sheets that hold anything. If there are several, each is named `FILE/SHEET`."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        markup = _inspect(file, name)
        file.seek(0)
        workbook = CalamineWorkbook.from_filelike(file)
        sheets = [sheet for sheet in map(workbook.get_sheet_by_name, workbook.sheet_names) if sheet.start]
    except (CalamineError, zipfile.BadZipFile, KeyError, ElementTree.ParseError) as error:
        mend = "Check that it is a whole .xlsx workbook with no password, or save it as CSV."
        raise InputError([Problem(name, f"the file cannot be read ({error}).", mend)]) from None
    if not sheets:
        raise InputError([Problem(name, "the workbook is empty.", "Fill in a sheet, or remove the file.")])
    names = {sheet.name: name if len(sheets) == 1 else f"{name}/{sheet.name}" for sheet in sheets}
    rule = "a cell holds an error such as #N/A, or a formula that has not been calculated."
    mend = "Correct or clear it, and save the workbook from a spreadsheet program."
    if problems := [
        Problem(name_rows(shown, markup[title].valueless_rows), rule, mend)
        for title, shown in names.items()
        if markup[title].valueless_rows and not markup[title].is_hidden
    ]:
        raise InputError(problems)
    return [_worksheet(names[sheet.name], sheet, markup[sheet.name]) for sheet in sheets]


def _worksheet(name: str, sheet: Any, markup: _Markup) -> Worksheet:
    rows = sheet.to_python(skip_empty_area=False)
    dotted_text, percentages = set(), set()
    for number, row in enumerate(rows, start=1):
        for column, cell in enumerate(row, start=1):
            if isinstance(cell, str):
                if "." in cell:
                    dotted_text.add((number, column))
            elif (number, column) in markup.percent_cells:
                percentages.add((number, column))
    return Worksheet(
        name,
        [[_as_text(cell) for cell in row] for row in rows],
        [(start[0] + 1, end[0] + 1) for start, end in sheet.merged_cell_ranges or ()],
        dotted_text,
        percentages,
        markup.is_hidden,
    )


def _as_text(cell: object) -> str:
    return repr(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)


def _inspect(file: IO[bytes], name: str) -> dict[str, _Markup]:
    """Each sheet's markup, by its title. Refuses a workbook too large to hold."""
    most_bytes, cells = limits.most_unpacked(file.seek(0, io.SEEK_END), limits.HELD_BYTES), 0
    with zipfile.ZipFile(file) as archive:
        limits.check_unpacked(name, sum(member.file_size for member in archive.filelist), most_bytes)
        links = ElementTree.XML(archive.read("xl/_rels/workbook.xml.rels"))
        parts = {link.get("Id"): PurePosixPath("/xl", link.attrib["Target"]) for link in links}
        found, styles = {}, percent_styles(archive)
        for sheet in ElementTree.XML(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
            link = next(value for key, value in sheet.items() if key.endswith("}id"))
            content = archive.read(str(parts[link]).lstrip("/"))
            cells += _area(content)
            mend = "Clear any stray cell far below or beside the table, or save it as CSV."
            limits.check(name, "cells, from A1 to the last one filled", cells, limits.WORKBOOK_CELLS, mend)
            found[sheet.attrib["name"]] = _Markup(
                [int(row) for row in _VALUELESS_CELL.findall(content)],
                cells_in_styles(content, styles),
                is_hidden=sheet.get("state", "visible") != "visible",
            )
    return found


def _area(content: bytes) -> int:
    """The reader holds every cell of this rectangle, however few are filled."""
    columns, last_row = set(), 0
    for cell in _FILLED_CELL.finditer(content):
        columns.add(cell[1])
        last_row = max(last_row, int(cell[2]))
    return max(map(column_number, columns), default=0) * last_row


class ExcelTable(Table):
    """A plain sheet: one row of headers, and one value in each cell below."""

    def __init__(self, sheet: Worksheet, clues: Clues) -> None:
        self._sheet, head = sheet, sheet.rows[:HEAD_ROWS]
        if not (found := find_header(head, clues)):
            mend = "Put the names of the columns in the first row."
            raise InputError([Problem(sheet.name, "its first rows are empty.", mend)])
        self._start = found[0] + 1
        self._note_surroundings(head, found[0])
        super().__init__(head[found[0]])

    def batches(self, wanted: Collection[int]) -> Iterator[TextBatch]:
        self._refuse_merged_cells()
        if rows := self._sheet.rows[self._start :]:
            columns = [pa.array(column, pa.string()) for column in zip(*rows, strict=True)]
            yield self._start + np.arange(1, len(rows) + 1), columns

    def is_text(self, position: int, rows: np.ndarray) -> np.ndarray:
        return _among(self._sheet.dotted_text, position, rows)

    def is_percent(self, position: int, rows: np.ndarray) -> np.ndarray:
        return _among(self._sheet.percentages, position, rows)

    def _refuse_merged_cells(self) -> None:
        """Titles and notes, which have a row to themselves, may be merged."""
        rows = self._sheet.rows
        merged = [
            number
            for first, last in self._sheet.merged_rows
            for number in range(max(first, self._start), min(last, len(rows)) + 1)
            if sum(map(bool, rows[number - 1])) > 1
        ]
        if merged:
            rule = "some cells are merged, so all but the first of them would be read as blank."
            mend = "Unmerge them, and give each its value."
            raise InputError([Problem(name_rows(self._sheet.name, merged), rule, mend)])


def _among(cells: Collection[tuple[int, int]], position: int, rows: np.ndarray) -> np.ndarray:
    return np.array([(row, position + 1) in cells for row in rows.tolist()], dtype=bool)
