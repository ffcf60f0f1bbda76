"""`burdenhouse export`."""

from enum import StrEnum
from itertools import count
from pathlib import Path
from typing import Annotated

import typer

from burdenhouse import console
from burdenhouse.cli.common import Folder

_WHAT_HELP = (
    "Any of: a mart's name, marts (all of them), gbd (the Results Tool's layout), draws, bibliography and"
    " gather. Without one: attributable_burden, bibliography and gather. Then filters, such as"
    ' location=PER age="All ages". Repeat a key for several values.'
)


class Format(StrEnum):
    CSV = "csv"
    PARQUET = "parquet"
    XLSX = "xlsx"


def export(
    folder: Folder,
    arguments: Annotated[
        list[str] | None,
        typer.Argument(metavar="[WHAT]... [KEY=VALUE]...", help=_WHAT_HELP, show_default=False),
    ] = None,
    file_format: Annotated[Format, typer.Option("--format", help="That of the tables.")] = Format.CSV,
    output: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", help="A new or empty one.", show_default="DIR/exports/1, then 2"),
    ] = None,
) -> None:
    """Write tables, draws, a bibliography or a GATHER checklist to a new folder."""
    from burdenhouse.export.exporting import export_study

    numbered = (folder / "exports" / str(number) for number in count(1))
    output = output or next(path for path in numbered if not path.exists())
    written = export_study(folder, arguments or [], file_format.value, output, console.show_step)
    for note in written.notes:
        console.warn(f"\nNote: {note}")
    console.say(f"\nWrote to {output}:")
    for line in written.contents:
        console.say(f"  {line}")
    if written.is_simulated:
        console.say("These results come from simulated data, and the files say so.")
