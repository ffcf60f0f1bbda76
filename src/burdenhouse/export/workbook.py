"""Writing tables as the sheets of one workbook. What Excel cannot hold is refused, and never cut."""

import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import pyarrow as pa
import xlsxwriter  # type: ignore[import-untyped]

from burdenhouse.export.files import flattened
from burdenhouse.problems import InputError, Problem

#: Below the header.
MOST_ROWS = 1_048_575
_MOST_COLUMNS, _MOST_LETTERS, _MOST_IN_A_NAME = 16_384, 32_767, 31
# Excel keeps 15 digits.
_LARGEST_INTEGER = 10**15
_OTHER_FORMATS = "Use --format csv or --format parquet."


def refuse_long_tables(counts: dict[str, int]) -> None:
    if long := [f"{name}: {count:,} rows" for name, count in counts.items() if count > MOST_ROWS]:
        rule = f"a sheet holds at most {MOST_ROWS:,} rows below its header."
        mend = (
            'Filter, such as with age="All ages" or location=NAME, or use --format csv or --format parquet.'
        )
        raise InputError([Problem("export", rule, mend, tuple(long))])


def write_workbook(
    path: Path, about: Sequence[str], sheets: Iterable[tuple[str, Iterable[pa.Table]]], scratch: Path
) -> None:
    options = {"constant_memory": True, "tmpdir": str(scratch), "use_zip64": True}
    book = xlsxwriter.Workbook(path, options)
    try:
        bold, wrapped = book.add_format({"bold": True}), book.add_format({"text_wrap": True, "valign": "top"})
        plain, first = book.add_format(), book.add_worksheet("README")
        first.set_column(0, 0, 120, wrapped)
        for number, line in enumerate(about):
            _write_cell(first, number, 0, line, plain)
        for name, batches in sheets:
            _write_sheet(book.add_worksheet(_sheet_name(book, name)), batches, bold, plain)
    except BaseException:
        # Closing the book would first pack all that was written.
        for sheet in book.worksheets():
            sheet.row_data_fh.close()
        raise
    book.close()


def _sheet_name(book: Any, name: str) -> str:
    taken = {sheet.name.lower() for sheet in book.worksheets()}
    names = [name[:_MOST_IN_A_NAME], f"{name[: _MOST_IN_A_NAME - 4]}_{len(taken)}"]
    return next(each for each in names if each.lower() not in taken)


def _write_sheet(sheet: Any, batches: Iterable[pa.Table], bold: Any, plain: Any) -> None:
    row = 0
    for batch in map(flattened, batches):
        columns = [column.to_pylist() for column in batch.columns]
        if not row:
            _write_header(sheet, batch.column_names, columns, bold, plain)
        refuse_long_tables({sheet.name: row + batch.num_rows})
        for values in zip(*columns, strict=True):
            row += 1
            for position, value in enumerate(values):
                if value is not None:
                    _write_cell(sheet, row, position, value, plain)
        sheet.autofilter(0, 0, row, len(columns) - 1)


def _write_header(sheet: Any, names: list[str], columns: list[list[Any]], bold: Any, plain: Any) -> None:
    if len(names) > _MOST_COLUMNS:
        rule = f"{sheet.name} has {len(names):,} columns, and a sheet holds at most {_MOST_COLUMNS:,}."
        raise InputError([Problem("export", rule, _OTHER_FORMATS)])
    sheet.freeze_panes(1, 0)
    sheet.set_row(0, None, bold)
    for position, (name, values) in enumerate(zip(names, columns, strict=True)):
        longest = max((len(value) for value in values if isinstance(value, str)), default=10)
        sheet.set_column(position, position, min(max(longest, len(name) + 2), 60) + 2)
        _write_cell(sheet, 0, position, name, plain)


def _write_cell(sheet: Any, row: int, column: int, value: Any, plain: Any) -> None:
    """Each type by its own method, since XlsxWriter's `write` makes formulas and links of text."""
    if isinstance(value, bool):
        sheet.write_boolean(row, column, value)
    elif math.isfinite(value) if isinstance(value, float) else _is_small_integer(value):
        sheet.write_number(row, column, value)
    elif len(text := str(value)) > _MOST_LETTERS:
        rule = f"a cell holds at most {_MOST_LETTERS:,} characters, and one has {len(text):,}."
        raise InputError([Problem(f"export, {sheet.name}, row {row + 1}", rule, _OTHER_FORMATS)])
    elif text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take it for its own markup.
        sheet.write_rich_string(row, column, text[:1], plain, text[1:])
    else:
        sheet.write_string(row, column, text)


def _is_small_integer(value: Any) -> bool:
    return isinstance(value, int) and abs(value) < _LARGEST_INTEGER
