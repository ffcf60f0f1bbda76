"""Private. The `burdenhouse` command. Each module imports what is slow only when its command runs."""

import gc
import logging
import sys
import traceback
from importlib import metadata
from typing import Annotated

import typer

from burdenhouse import console
from burdenhouse.cli.build import StoppedError, build, check
from burdenhouse.cli.common import BAD_INPUT, BUSY, OUR_FAULT
from burdenhouse.cli.dbt import dbt
from burdenhouse.cli.diff import diff
from burdenhouse.cli.docs import docs
from burdenhouse.cli.export import export
from burdenhouse.cli.init import init
from burdenhouse.cli.report import report
from burdenhouse.cli.sql import sql
from burdenhouse.cli.trace import trace
from burdenhouse.problems import InputError, StudyBusyError
from burdenhouse.warehouse.disk import DiskFullError

app = typer.Typer(
    help="Deaths and DALYs attributable to risk factors, by the Global Burden of Disease method.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.command()(init)
app.command()(check)
app.command()(build)
app.command()(report)
app.command()(sql)
app.command()(diff)
app.command()(trace)
app.command()(export)
app.command()(docs)
app.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})(dbt)


def _show_version(is_asked: bool) -> None:
    if is_asked:
        console.say(f"burdenhouse {metadata.version('burdenhouse')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    pass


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
