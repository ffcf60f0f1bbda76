"""`burdenhouse init`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from burdenhouse import console
from burdenhouse.cli.common import Folder
from burdenhouse.problems import InputError, Problem

_FROM_HELP = "A GBD Results download to start from, or a folder of them. Repeat it for several."
_RISK_HELP = "With --from: a risk to make templates for, in place of all that apply. Repeat it for several."
_MOST_LISTED = 12


def init(
    folder: Folder,
    example: Annotated[
        str | None, typer.Option(help="A simulated study: demo, all-risks, clean-stoves, world or full.")
    ] = None,
    downloads: Annotated[
        list[Path] | None, typer.Option("--from", metavar="DOWNLOAD", help=_FROM_HELP)
    ] = None,
    risks: Annotated[list[str] | None, typer.Option("--risk", metavar="NAME", help=_RISK_HELP)] = None,
) -> None:
    """Start a study: from GBD downloads, from empty tables, or as a simulated example."""
    from burdenhouse.starter import start_study

    if downloads and example:
        raise InputError(
            [Problem("--from", "an example has its own inputs.", "Leave out --example or --from.")]
        )
    if risks and not downloads:
        raise InputError([Problem("--risk", "it chooses a download's templates.", "Add --from DOWNLOAD.")])
    if downloads:
        _start_from(folder, downloads, risks or [])
    elif example:
        start_study(folder, example)
        console.say(f"Wrote the example {example!r} to {folder}. Its inputs are simulated.")
    else:
        start_study(folder, None)
        console.say(
            f"Wrote empty tables to {folder / 'inputs'}. Fill them in, or put your downloads in their place."
        )
    console.say(f"Then run: burdenhouse build {shlex.quote(str(folder))}")


def _start_from(folder: Path, downloads: list[Path], risks: list[str]) -> None:
    from burdenhouse.starter.from_downloads import start_from_downloads

    started = start_from_downloads(folder, downloads, risks)
    console.show_warnings(started.warnings)
    console.say(f"Started {folder} from {started.summary}.")
    for note in started.notes:
        console.say(f"\n{note}")
    console.say(f"\nFill in these {len(started.templates)} templates, or delete those that you do not want:")
    for template in started.templates[:_MOST_LISTED]:
        console.say(f"  {template.path}: {template.row_count:,} row{'s' * (template.row_count > 1)}")
    if len(started.templates) > _MOST_LISTED:
        console.say("  and more. To start with fewer, name your risks with --risk.")
    console.say(f"\n{folder / 'README.md'} says how.")
