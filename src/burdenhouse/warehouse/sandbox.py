"""dbt's own commands on a study. They run on a copy, so the audited warehouse changes only by a build."""

import shutil
from collections.abc import Sequence
from pathlib import Path

from burdenhouse.problems import InputError, Problem
from burdenhouse.warehouse.building import holding
from burdenhouse.warehouse.dbt_runner import Dbt
from burdenhouse.warehouse.layout import WAREHOUSE_FILE, Layout
from burdenhouse.warehouse.reading import open_warehouse, warehouse_path


def run_in_sandbox(folder: Path, arguments: Sequence[str]) -> tuple[bool, Path]:
    """Whether dbt succeeded, and the copy. The copy lasts until the study is built again."""
    layout = Layout(warehouse_path(folder).parent)
    with holding(layout):
        with open_warehouse(folder) as connection:
            [(draws,)] = connection.sql("select draws from audit.runs where is_current").fetchall()
        copy = layout.sandbox / WAREHOUSE_FILE
        if not copy.exists():
            layout.sandbox.mkdir(exist_ok=True)
            Path(shutil.copyfile(layout.warehouse, copy.with_suffix(".partial"))).replace(copy)
        outcome = Dbt(layout, copy, draws).invoke(arguments or ["--help"])
    if outcome.exception:
        raise InputError(
            [Problem("dbt", str(outcome.exception), "Run `burdenhouse dbt DIR` for dbt's commands.")]
        )
    return bool(outcome.success), copy
