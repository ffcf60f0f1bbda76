"""`burdenhouse docs`."""

from pathlib import Path
from typing import Annotated

import typer

from burdenhouse import console
from burdenhouse.cli.common import Folder
from burdenhouse.outputs import refuse_bad_page, write_page
from burdenhouse.warehouse.reading import open_for


def docs(
    folder: Folder,
    output: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Where to write it.", show_default="DIR/lineage.html")
    ] = None,
) -> None:
    """Write dbt's docs of the study's models and their lineage as one HTML file, which works offline."""
    from burdenhouse.export.lineage import lineage_page

    path = output or folder / "lineage.html"
    with open_for("lineage page", folder) as connection:
        refuse_bad_page(path)
        with console.show_step("Reading the models"):
            html, notes = lineage_page(connection)
    write_page(path, html)
    for note in notes:
        console.warn(f"\nNote: {note}")
    console.say(f"Wrote {path} ({path.stat().st_size / 1e6:.1f} MB). Open it in a browser.")
