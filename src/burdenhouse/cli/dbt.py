"""`burdenhouse dbt`."""

import typer

from burdenhouse import console
from burdenhouse.cli.common import BAD_INPUT, Folder


def dbt(context: typer.Context, folder: Folder) -> None:
    """Run a dbt command, such as `docs generate`, on a copy of the warehouse."""
    from burdenhouse.warehouse.sandbox import run_in_sandbox

    succeeded, copy = run_in_sandbox(folder, context.args)
    console.warn(f"dbt ran on the copy {copy}")
    raise typer.Exit(0 if succeeded else BAD_INPUT)
