"""Finding the cells that a workbook shows as percentages. It stores 1.2% as 0.012."""

import re
import zipfile
from collections.abc import Collection
from xml.etree import ElementTree

_STYLES = "xl/styles.xml"
# ECMA-376, part 1, 18.8.30: the built-in formats 0% and 0.00%.
_BUILT_IN = ("9", "10")
# A percent sign that is quoted, escaped or only a width does not scale the number.
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^]]*]')
_STYLED_CELL = re.compile(
    rb'<(?:\w+:)?c (?=[^>]*\bs="(\d{1,9})")[^>]*?\br="([A-Z]{1,3})(\d{1,9})"[^>]*(?<!/)>'
)


def percent_styles(archive: zipfile.ZipFile) -> set[int]:
    if _STYLES not in archive.namelist():
        return set()
    styles = ElementTree.XML(archive.read(_STYLES))
    is_percent = dict.fromkeys(_BUILT_IN, True) | {
        own.get("numFmtId", ""): "%" in _LITERAL.sub("", own.get("formatCode", ""))
        for own in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    formats = (style.get("numFmtId", "0") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {index for index, format_id in enumerate(formats) if is_percent.get(format_id)}


def cells_in_styles(sheet: bytes, styles: Collection[int]) -> set[tuple[int, int]]:
    """The row and column of each filled cell that has one of these styles, both from 1."""
    cells = _STYLED_CELL.finditer(sheet) if styles else ()
    return {(int(cell[3]), column_number(cell[2])) for cell in cells if int(cell[1]) in styles}


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters[::-1]))
