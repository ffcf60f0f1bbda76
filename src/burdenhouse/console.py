"""Private. What the commands print: progress on standard error, results on standard output."""

import csv
import io
import re
import sys
import time
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from types import SimpleNamespace
from typing import Any

from rich import box
from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn
from rich.table import Table

_LOGGED_PROGRESS_SECONDS = 30
# What a spreadsheet would run, after OWASP's "CSV Injection". A plain number is no formula.
_FORMULA = re.compile(r"(?![-+](\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\Z)(\s*[-+=@]|[\t\r])")
# A terminal would obey these.
_CONTROLS = {code: f"\\x{code:02x}" for code in (*range(32), *range(127, 160)) if chr(code) not in "\t\n"}


def set_up_streams() -> None:
    """Names must not be lost to a code page that lacks their letters. Files and pipes get UTF-8."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(
                encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace"
            )


def _console(stderr: bool = False) -> Console:
    # Users' text must never be read as markup, and a log file has no width to wrap at.
    console = Console(stderr=stderr, markup=False, highlight=False, emoji=False)
    if not console.is_terminal:
        console.width = 10_000
    return console


def say(text: str = "") -> None:
    _console().print(text.translate(_CONTROLS), soft_wrap=True)


def warn(text: str) -> None:
    _console(stderr=True).print(text.translate(_CONTROLS), soft_wrap=True)


@contextmanager
def show_step(title: str) -> Iterator[Callable[[int, int], None]]:
    """A live bar on a terminal. In a log, a line now and then."""
    console, start = _console(stderr=True), time.perf_counter()
    logged = start
    columns = (TextColumn("{task.description}"), BarColumn(), TimeElapsedColumn())
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as progress:
        task = progress.add_task(title, total=None)

        def advance(done: int, total: int) -> None:
            nonlocal logged
            progress.update(task, completed=done, total=total)
            if not console.is_terminal and time.perf_counter() - logged > _LOGGED_PROGRESS_SECONDS:
                logged = time.perf_counter()
                console.print(f"{title}: {done} of {total}")

        yield advance
    console.print(f"{title:<40}{time.perf_counter() - start:7.1f} s")


def show_warnings(warnings: Sequence[object]) -> None:
    for warning in warnings:
        warn(f"\nWarning: {warning}")


def show_rows(columns: Sequence[str], rows: Sequence[Sequence[Any]], numeric: Collection[str] = ()) -> None:
    """The `numeric` columns are aligned as numbers, though they come as text."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for position, column in enumerate(columns):
        is_number = column in numeric or any(isinstance(row[position], int | float | Decimal) for row in rows)
        table.add_column(_cell(column), justify="right" if is_number else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(_cell, row))
    _console().print(table)


def show_csv(rows: Iterable[Sequence[Any]]) -> None:
    # The writer quotes only the line ends that it uses itself, so it is given both.
    lines = SimpleNamespace(write=lambda line: sys.stdout.write(line[:-2] + "\n"))
    csv.writer(lines, lineterminator="\r\n").writerows(
        [never_a_formula(value) if isinstance(value, str) else value for value in row] for row in rows
    )


def rounded(number: float, figures: int = 3) -> str:
    """GBD prints counts to three significant figures."""
    value = float(f"{number:.{figures}g}")
    return f"{value:,.0f}" if abs(value) >= 10**figures else f"{value:,.{figures}g}"


def never_a_formula(text: str) -> str:
    """Text that a spreadsheet would take for a formula gets an apostrophe in front."""
    return f"'{text}" if _FORMULA.match(text) else text


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:,.1f}" if abs(value) >= 1e4 else f"{value:,.6g}"
    if isinstance(value, list) and len(value) > 6:
        return f"[{', '.join(map(_cell, value[:3]))}, ... {len(value)} in all]"
    return "" if value is None else str(value).translate(_CONTROLS)
