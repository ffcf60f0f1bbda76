"""Private. What the commands print: progress on standard error, results on standard output."""

import csv
import io
import re
import shlex
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from rich import box
from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn
from rich.table import Table

from burdenhouse.warehouse.reading import InUseError, open_warehouse

_MOST_RISKS = 10
_LOGGED_PROGRESS_SECONDS = 30
# What a spreadsheet would run, after OWASP's "CSV Injection". A plain number is no formula.
_FORMULA = re.compile(r"(?![-+](\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\Z)(\s*[-+=@]|[\t\r])")
# A terminal would obey these.
_CONTROLS = {code: f"\\x{code:02x}" for code in (*range(32), *range(127, 160)) if chr(code) not in "\t\n"}
# The widest place, the latest year, and the first of these measures that the study has.
_HEADLINE = """
    with totals as (
        select * from marts.attributable_burden
        where sex = 'Both' and age = 'All ages' and cause_level = 0 and number is not null
    ),
    chosen as (
        select location, year, measure from totals where risk_level = 0
        order by year desc, list_position(['Deaths', 'DALYs', 'YLLs', 'YLDs'], measure), total_burden desc,
            location_level desc, location
        limit 1
    )
    select location, year, measure, risk, number, number_lower, number_upper, paf, lacks
    from totals semi join chosen using (location, year, measure)
    where risk_level = 0 or risk in (
        select risk from staging.stg_risks semi join intermediate.int_pair_groups using (risk_id)
        where risk_id not in (
            select parent_id from staging.stg_risks semi join intermediate.int_pair_groups using (risk_id)
        )
    )
    order by risk_level = 0 desc, number desc
"""
_SCORES = f"""
    select risk, cause, study_count, round(score, 2), stars from marts.evidence_scores
    order by score desc nulls last limit {_MOST_RISKS}
"""
_RANKING = (
    "select location, year, risk, number from marts.attributable_burden where sex = 'Both'"
    " and age = 'All ages' and cause = 'All causes' and measure = '{measure}' order by number desc limit 20"
)
_FATES = "select path, fate, reason, count(*) from audit.records where is_current group by all order by all"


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


def show_rows(columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for position, column in enumerate(columns):
        is_number = any(isinstance(row[position], int | float | Decimal) for row in rows)
        table.add_column(_cell(column), justify="right" if is_number else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(_cell, row))
    _console().print(table)


def show_csv(rows: Iterable[Sequence[Any]]) -> None:
    """Text that a spreadsheet would take for a formula gets an apostrophe in front."""
    # The writer quotes only the line ends that it uses itself, so it is given both.
    lines = SimpleNamespace(write=lambda line: sys.stdout.write(line[:-2] + "\n"))
    csv.writer(lines, lineterminator="\r\n").writerows(
        [f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else value for value in row]
        for row in rows
    )


def show_headline(folder: Path, is_simulated: bool) -> None:
    """A short table of results, and what to try next."""
    try:
        with open_warehouse(folder) as connection:
            rows = connection.sql(_HEADLINE).fetchall()
            scores = connection.sql(_SCORES).fetchall()
    except InUseError:  # An analyst was quicker. The build has succeeded all the same.
        return
    query = "select table_name from information_schema.tables where table_schema = 'marts'"
    origin = ", from SIMULATED data" if is_simulated else ""
    if scores:
        say(f"\nFitted risks, strongest evidence first{origin}\n")
        show_rows(["Risk", "Cause", "Studies", "Score", "Stars"], scores)
        query = "select * from marts.evidence_scores"
    if rows:
        location, year, measure = rows[0][:3]
        lacks = sorted({part for row in rows for part in (row[-1] or "").split(", ") if part})
        location = (
            f"the study's part of {location.replace('Global', 'the world')}"
            if "places" in lacks
            else location
        )
        say(f"\nAttributable {measure.replace('Deaths', 'deaths')} in {location}, {year}{origin}\n")
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
        table.add_column("Risk")
        for heading in ("Number", "95% interval", "PAF"):
            table.add_column(heading, justify="right")
        for *_, risk, number, lower, upper, paf, _lacks in rows[: _MOST_RISKS + 1]:
            interval = "" if lower is None else f"{_rounded(lower)} to {_rounded(upper)}"
            table.add_row(_cell(risk), _rounded(number), interval, "" if paf is None else f"{paf:.1%}")
        _console().print(table)
        if lacks:
            say(f"\nThese totals cover only what the study holds: they lack some {' and some '.join(lacks)}.")
        query = _RANKING.format(measure=measure)
    say("\nTry next:")
    for suggestion in (query, _FATES):
        say(f'  burdenhouse sql {shlex.quote(str(folder))} "{suggestion}"')


def _rounded(number: float) -> str:
    """Three significant figures, as GBD prints counts."""
    rounded = float(f"{number:.3g}")
    return f"{rounded:,.0f}" if abs(rounded) >= 100 else f"{rounded:g}"


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:,.1f}" if abs(value) >= 1e4 else f"{value:,.6g}"
    if isinstance(value, list) and len(value) > 6:
        return f"[{', '.join(map(_cell, value[:3]))}, ... {len(value)} in all]"
    return "" if value is None else str(value).translate(_CONTROLS)
