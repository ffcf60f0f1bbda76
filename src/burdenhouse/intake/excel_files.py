"""Opening the sheets of an .xlsx workbook as text, with their own row numbers."""

import re
import zipfile
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from xml.etree import ElementTree

import numpy as np
import pyarrow as pa

from burdenhouse.problems import InputError, Problem, name_rows

# The reader gives a blank for these, and in most columns a blank means "all".
_ERROR_CELL = rb'(?=[^>]*\bt="e")'
_UNCALCULATED_CELL = rb'(?![^>]*\bt="str")[^>]*><f\b[^>]*?(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
_VALUELESS_CELL = re.compile(rb'<c (?=[^>]*\br="[A-Z]+(\d+)")(?:%b|%b)' % (_ERROR_CELL, _UNCALCULATED_CELL))


@dataclass(frozen=True)
class Worksheet:
    name: str
    #: Every cell as text, from A1.
    rows: list[list[str]]
    merged_rows: list[int]


def worksheets_in(path: Path, name: str) -> list[Worksheet]:
    """The sheets that hold anything. If there are several, each is named `FILE/SHEET`."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        with path.open("rb") as file:
            workbook = CalamineWorkbook.from_filelike(file)
        sheets = [sheet for sheet in map(workbook.get_sheet_by_name, workbook.sheet_names) if sheet.start]
        valueless = _valueless_rows(path)
    except (CalamineError, zipfile.BadZipFile, KeyError) as error:
        mend = "Check that it is a whole .xlsx workbook with no password, or save it as CSV."
        raise InputError([Problem(name, f"the file cannot be read ({error}).", mend)]) from None
    if not sheets:
        raise InputError([Problem(name, "the workbook is empty.", "Fill in a sheet, or remove the file.")])
    names = {sheet.name: name if len(sheets) == 1 else f"{name}/{sheet.name}" for sheet in sheets}
    rule = "a cell holds an error such as #N/A, or a formula that has not been calculated."
    mend = "Correct or clear it, and save the workbook from a spreadsheet program."
    if problems := [
        Problem(name_rows(shown, valueless[title]), rule, mend)
        for title, shown in names.items()
        if valueless[title]
    ]:
        raise InputError(problems)
    return [
        Worksheet(
            names[sheet.name],
            [[_as_text(cell) for cell in row] for row in sheet.to_python(skip_empty_area=False)],
            [row + 1 for start, end in sheet.merged_cell_ranges or () for row in range(start[0], end[0] + 1)],
        )
        for sheet in sheets
    ]


def _as_text(cell: object) -> str:
    return repr(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)


def _valueless_rows(path: Path) -> dict[str, list[int]]:
    with zipfile.ZipFile(path) as archive:
        links = ElementTree.XML(archive.read("xl/_rels/workbook.xml.rels"))
        parts = {link.get("Id"): PurePosixPath("/xl", link.attrib["Target"]) for link in links}
        found = {}
        for sheet in ElementTree.XML(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
            link = next(value for key, value in sheet.items() if key.endswith("}id"))
            content = archive.read(str(parts[link]).lstrip("/"))
            found[sheet.attrib["name"]] = [int(row) for row in _VALUELESS_CELL.findall(content)]
    return found


class ExcelTable:
    """A plain sheet: headers in its first row, and one value in each cell."""

    def __init__(self, sheet: Worksheet) -> None:
        self.header, *self._rows = sheet.rows
        if not "".join(self.header).strip():
            mend = "Put the names of the columns in the first row."
            raise InputError([Problem(sheet.name, "the first row is empty.", mend)])
        if sheet.merged_rows:
            rule = "some cells are merged, so all but the first of them would be read as blank."
            mend = "Unmerge them, and give each its value."
            raise InputError([Problem(name_rows(sheet.name, sheet.merged_rows), rule, mend)])
        self.ragged_rows: list[int] = []

    def batches(self, wanted: Collection[int]) -> Iterator[tuple[np.ndarray, list[pa.Array]]]:
        if self._rows:
            columns = [pa.array(column, pa.string()) for column in zip(*self._rows, strict=True)]
            yield np.arange(2, len(self._rows) + 2), columns
