"""`burdenhouse trace`."""

from typing import Annotated

import typer

from burdenhouse import console
from burdenhouse.cli.common import Folder, print_json
from burdenhouse.warehouse.reading import open_for

_KEYS_HELP = (
    "A mart (attributable_burden unless named), and keys that pick one of its rows, such as location=PER"
    ' year=2021 risk="Smoking". Sex, age, risk, cause and measure default to their totals, and to deaths.'
)


def trace(
    folder: Folder,
    keys: Annotated[
        list[str] | None, typer.Argument(metavar="[MART] KEY=VALUE...", help=_KEYS_HELP, show_default=False)
    ] = None,
    unfold: Annotated[bool, typer.Option("--unfold", help="Show every risk, step and row.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print the whole trace as JSON.")] = False,
) -> None:
    """Show where a number came from: its chain, back to files, rows, hashes and citations."""
    from burdenhouse.trace import finding, text, tracing

    mart, given = finding.parse(keys or [])
    with open_for("trace", folder) as connection:
        traced = tracing.trace(connection, mart, given)
    if as_json:
        print_json(traced)
    else:
        console.say(text.as_text(traced, unfold))
