"""`burdenhouse report`."""

from pathlib import Path
from typing import Annotated

import typer

from burdenhouse import console
from burdenhouse.cli.common import Folder
from burdenhouse.outputs import refuse_bad_page, write_page
from burdenhouse.warehouse.reading import open_for


def report(
    folder: Folder,
    output: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Where to write it.", show_default="DIR/report.html")
    ] = None,
) -> None:
    """Write the results as one HTML file of charts, which works offline."""
    from burdenhouse.report.page import make_report

    path = output or folder / "report.html"
    with open_for("report", folder) as connection:
        refuse_bad_page(path)
        with console.show_step("Reading the results") as advance:
            made = make_report(connection, advance)
    write_page(path, made.html)
    if made.limits:
        console.warn("\nThis study is too large for one file to hold in full. The report says so, and has:")
        console.warn("".join(f"  {limit}\n" for limit in made.limits))
    origin = " Its results come from simulated data." if made.is_simulated else ""
    console.say(f"Wrote {path} ({path.stat().st_size / 1e6:.1f} MB). Open it in a browser.{origin}")
