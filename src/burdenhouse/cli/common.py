"""What the commands share."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

OUR_FAULT, BAD_INPUT, BUSY = 1, 2, 3

Folder = Annotated[Path, typer.Argument(metavar="DIR", help="The study's folder.", show_default=False)]


def print_json(summary: dict[str, Any]) -> None:
    print(json.dumps(summary, default=str, indent=2))
