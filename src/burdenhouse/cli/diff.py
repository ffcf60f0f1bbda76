"""`burdenhouse diff`."""

from pathlib import Path
from typing import Annotated

import typer

from burdenhouse.cli.common import print_json


def diff(
    first: Annotated[
        Path, typer.Argument(metavar="DIR", help="A study's folder, or a warehouse file.", show_default=False)
    ],
    second: Annotated[
        Path | None,
        typer.Argument(metavar="[OTHER]", help="Another, taken as the new one.", show_default=False),
    ] = None,
    old_run: Annotated[
        int | None, typer.Option("--from", metavar="RUN", help="The old build's run_id, in DIR.")
    ] = None,
    new_run: Annotated[
        int | None, typer.Option("--to", metavar="RUN", help="The new build's, in OTHER if it is given.")
    ] = None,
    top: Annotated[int, typer.Option(min=1, max=100_000, help="How many estimates each list has.")] = 8,
    as_json: Annotated[bool, typer.Option("--json", help="Print the comparison as JSON.")] = False,
) -> None:
    """Show what changed since the build before, or between two studies, and which results moved most."""
    from burdenhouse.diff import compare, text

    comparison = compare(first, second, old_run, new_run, top)
    if as_json:
        print_json(comparison)
    else:
        text.show(comparison)
