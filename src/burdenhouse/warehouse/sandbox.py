"""dbt's own commands on a study. They run on a copy, so the audited warehouse changes only by a build."""

import shutil
from collections.abc import Sequence
from pathlib import Path

from burdenhouse.problems import InputError, Problem
from burdenhouse.warehouse.dbt_runner import Dbt
from burdenhouse.warehouse.disk import move_durably
from burdenhouse.warehouse.layout import WAREHOUSE_FILE, Layout
from burdenhouse.warehouse.reading import open_warehouse, warehouse_path
from burdenhouse.warehouse.workspace import holding


def run_in_sandbox(folder: Path, arguments: Sequence[str]) -> tuple[bool, Path]:
    """Whether dbt succeeded, and the copy. The copy lasts until the study is built again."""
    layout = Layout(warehouse_path(folder).parent)
    with holding(layout):
        copy = layout.sandbox / WAREHOUSE_FILE
        with open_warehouse(folder) as connection:
            [(draws,)] = connection.sql("select draws from audit.runs where is_current").fetchall()
            if not copy.exists():
                # An earlier copy's log must not be replayed on this one.
                shutil.rmtree(layout.sandbox, ignore_errors=True)
                layout.sandbox.mkdir()
                move_durably(shutil.copyfile(layout.warehouse, copy.with_suffix(".partial")), copy)
        outcome = Dbt(layout, copy, draws).invoke(arguments or ["--help"])
    if outcome.exception:
        raise InputError(
            [Problem("dbt", str(outcome.exception), "Run `burdenhouse dbt DIR` for dbt's commands.")]
        )
    return bool(outcome.success), copy
