"""`burdenhouse report`."""

import os
import shlex
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import duckdb
import typer

from burdenhouse import console
from burdenhouse.cli.common import Folder
from burdenhouse.problems import InputError, Problem
from burdenhouse.warehouse.disk import PARTIAL, DiskFullError, full_disk_in, move_durably
from burdenhouse.warehouse.reading import open_warehouse


def report(
    folder: Folder,
    output: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Where to write it.", show_default="DIR/report.html")
    ] = None,
) -> None:
    """Write the results as one HTML file of charts, which works offline."""
    from burdenhouse.report.page import make_report

    path = output or folder / "report.html"
    with open_warehouse(folder) as connection:
        _refuse_bad_target(path)
        try:
            with console.show_step("Reading the results") as advance:
                made = make_report(connection, advance)
        except (duckdb.CatalogException, duckdb.BinderException) as error:
            rule = "the warehouse lacks a table or column that the report reads."
            mend = f"Run: burdenhouse build {shlex.quote(str(folder))} --force"
            raise InputError([Problem(str(folder), rule, mend, tuple(str(error).splitlines()[:1]))]) from None
    _write(path, made.html)
    if made.limits:
        console.warn("\nThis study is too large for one file to hold in full. The report says so, and has:")
        console.warn("".join(f"  {limit}\n" for limit in made.limits))
    origin = " Its results come from simulated data." if made.is_simulated else ""
    console.say(f"Wrote {path} ({path.stat().st_size / 1e6:.1f} MB). Open it in a browser.{origin}")


def _refuse_bad_target(path: Path) -> None:
    # The ending also keeps a slip from replacing the warehouse or an input.
    if path.is_dir() or path.suffix.lower() not in (".html", ".htm"):
        mend = "Give --output the name of a file that ends in .html."
        raise InputError([Problem(str(path), "this is not the name of an HTML file.", mend)])
    if not path.parent.is_dir():
        mend = "Make the folder, or give --output another."
        raise InputError([Problem(str(path), "its folder does not exist.", mend)])


def _write(path: Path, html: str) -> None:
    partial = path.with_name(f".report.{os.getpid()}{PARTIAL}")
    try:
        partial.write_bytes(html.encode())
        move_durably(partial, path)
    except OSError as error:
        if words := full_disk_in(error):
            raise DiskFullError(f"There is no room to write {path} ({words}). Free some space.") from None
        rule = f"it cannot be written ({error.strerror})."
        raise InputError([Problem(str(path), rule, "Give --output another place.")]) from None
    finally:
        with suppress(OSError):
            partial.unlink()
