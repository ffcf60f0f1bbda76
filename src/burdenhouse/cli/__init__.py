"""Private. The `burdenhouse` command."""

import dataclasses
import gc
import json
import logging
import shlex
import signal
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import duckdb
import typer

from burdenhouse import console
from burdenhouse.partitions.executors import Cluster
from burdenhouse.problems import InputError, Problem, StudyBusyError
from burdenhouse.study import open_study
from burdenhouse.warehouse.building import build_study, check_study
from burdenhouse.warehouse.disk import DiskFullError
from burdenhouse.warehouse.reading import open_warehouse

OUR_FAULT, BAD_INPUT, BUSY = 1, 2, 3
# Shells report a signal as this plus its number.
_SIGNALLED = 128
_MOST_SHOWN_ROWS = 200

app = typer.Typer(
    help="Deaths and DALYs attributable to risk factors, by the Global Burden of Disease method.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
Folder = Annotated[Path, typer.Argument(metavar="DIR", help="The study's folder.", show_default=False)]


class StoppedError(Exception):
    def __init__(self, number: int) -> None:
        name = signal.Signals(number).name
        super().__init__(f"Stopped by {name}. The warehouse holds the last build that finished.")
        self.status = _SIGNALLED + number


@app.command()
def init(
    folder: Folder,
    example: Annotated[str | None, typer.Option(help="A simulated study: demo, world or full.")] = None,
) -> None:
    """Start a study: empty tables to fill in, or a simulated example."""
    from burdenhouse.starter import start_study

    start_study(folder, example)
    if example:
        console.say(f"Wrote the example {example!r} to {folder}. Its inputs are simulated.")
    else:
        console.say(
            f"Wrote empty tables to {folder / 'inputs'}. Fill them in, or put your downloads in their place."
        )
    console.say(f"Then run: burdenhouse build {shlex.quote(str(folder))}")


@app.command()
def check(folder: Folder) -> None:
    """Read and check the inputs. The warehouse is left as it is."""
    with _stoppable():
        warnings = check_study(open_study(folder), console.show_step)
    console.show_warnings(warnings)
    console.say(f"\nThe inputs are sound{f', with {len(warnings)} warning(s)' if warnings else ''}.")


@app.command()
def build(
    folder: Folder,
    draws: Annotated[int | None, typer.Option(help="How many draws. 0 takes central values.")] = None,
    seed: Annotated[int | None, typer.Option(help="The seed of the draws.")] = None,
    workers: Annotated[
        int | None, typer.Option(help="Run on a local Dask cluster of this many processes.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Compute everything again.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print a summary of the run as JSON.")] = False,
) -> None:
    """Build DIR/warehouse.duckdb."""
    try:
        with _stoppable():
            study = open_study(folder, draws=draws, seed=seed)
            result = build_study(study, Cluster(workers, scheduler), force, console.show_step)
    except Exception as error:
        if as_json:
            problems = [dataclasses.asdict(problem) for problem in getattr(error, "problems", ())]
            status = "busy" if isinstance(error, StudyBusyError) else "failed"
            _print_json({"status": status, "error": str(error), "problems": problems})
        raise
    if as_json:
        _print_json(dataclasses.asdict(result))
    elif result.status == "unchanged":
        console.say(f"No input, setting or version has changed since build {result.run_id}. Nothing to do.")
    else:
        console.show_warnings(result.warnings)
        reused = f", reusing {result.partitions_reused} of {result.partitions} partitions"
        built = f"Built {folder / result.warehouse.name} ({result.study}) with {result.draws} draws"
        console.say(f"\n{built} in {result.seconds:.0f} s{reused if result.partitions_reused else ''}.")
        console.show_headline(folder, result.is_simulated)


@app.command()
def sql(
    folder: Folder,
    query: Annotated[str, typer.Argument(metavar="QUERY", help="DuckDB SQL.", show_default=False)],
    as_csv: Annotated[bool, typer.Option("--csv", help="Print every row, unrounded, as CSV.")] = False,
) -> None:
    """Run a query on the warehouse, read-only."""
    with open_warehouse(folder) as connection:
        try:
            if connection.sql("select is_simulated from audit.runs where is_current").fetchall() == [(True,)]:
                console.warn("These results come from simulated data.")
            cursor = connection.execute(query)
            columns = [column[0] for column in cursor.description] if cursor and cursor.description else []
            if as_csv:
                console.show_csv([columns])
                while rows := cursor.fetchmany(10_000):
                    console.show_csv(rows)
            elif columns:
                rows = cursor.fetchmany(_MOST_SHOWN_ROWS + 1)
                console.show_rows(columns, rows[:_MOST_SHOWN_ROWS])
                if len(rows) > _MOST_SHOWN_ROWS:
                    console.say(
                        f"Only the first {_MOST_SHOWN_ROWS} rows are shown. Add --csv for all of them."
                    )
        except duckdb.Error as error:
            mend = 'To list the columns of a table, run the query "describe marts.attributable_burden".'
            raise InputError(
                [Problem("", "the query failed.", mend, tuple(str(error).splitlines()))]
            ) from None


@app.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})
def dbt(context: typer.Context, folder: Folder) -> None:
    """Run a dbt command, such as `docs generate`, on a copy of the warehouse."""
    from burdenhouse.warehouse.sandbox import run_in_sandbox

    succeeded, copy = run_in_sandbox(folder, context.args)
    console.warn(f"dbt ran on the copy {copy}")
    raise typer.Exit(0 if succeeded else BAD_INPUT)


def _print_json(summary: dict[str, Any]) -> None:
    print(json.dumps(summary, default=str, indent=2))


@contextmanager
def _stoppable() -> Iterator[None]:
    """Clear up on Ctrl-C or a scheduler's signal. Libraries may turn it into errors of their own."""
    received: list[int] = []

    def stop(number: int, frame: object) -> None:
        received.append(number)
        raise KeyboardInterrupt(f"Stopped by {signal.Signals(number).name}.")

    numbers = [each for each in (signal.SIGINT, signal.SIGTERM) if signal.getsignal(each) != signal.SIG_IGN]
    before = {number: signal.signal(number, stop) for number in numbers}
    try:
        yield
    except BaseException:
        if received:
            raise StoppedError(received[0]) from None
        raise
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def main() -> None:
    console.set_up_streams()
    # On a full disk, each line that dbt cannot log would print a traceback.
    logging.raiseExceptions = False
    # dbt and Great Expectations keep millions of objects, which Python would search for cycles too often.
    gc.set_threshold(50_000)
    try:
        app()
    except InputError as error:
        count = len(error.problems)
        console.warn(f"\n{error}" + (f"\n\n{count} problems." if count > 1 else ""))
        sys.exit(BAD_INPUT)
    except StudyBusyError as error:
        console.warn(str(error))
        sys.exit(BUSY)
    except StoppedError as error:
        console.warn(f"\n{error}")
        sys.exit(error.status)
    except DiskFullError as error:
        console.warn(f"\n{error}")
        sys.exit(OUR_FAULT)
    except Exception:
        traceback.print_exc()
        console.warn(
            "\nThis is a fault of burdenhouse or of this machine. The last good warehouse is untouched."
        )
        sys.exit(OUR_FAULT)
