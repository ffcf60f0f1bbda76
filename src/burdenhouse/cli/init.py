"""`burdenhouse init`."""

import shlex
from typing import Annotated

import typer

from burdenhouse import console
from burdenhouse.cli.common import Folder


def init(
    folder: Folder,
    example: Annotated[
        str | None, typer.Option(help="A simulated study: demo, all-risks, clean-stoves, world or full.")
    ] = None,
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
