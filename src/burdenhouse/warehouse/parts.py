"""The parts of the dbt project that a study has no inputs for, which a build leaves out.

`parts` in dbt_project.yml names each part's tag and the input tables that call for it. Its marts, and the
models that others read, declare their columns' types. Empty tables of those types stand in for them.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import duckdb

from burdenhouse.intake.tables import PART_TABLES
from burdenhouse.project import ROOT, read_project_yaml
from burdenhouse.warehouse.layout import sql_text


@dataclass(frozen=True)
class IdleParts:
    parts: tuple[str, ...]
    #: Their models and input tables, as `schema.name`.
    relations: frozenset[str]
    #: The SQL that makes the empty tables.
    stand_ins: tuple[str, ...]

    @property
    def selectors(self) -> list[str]:
        return [f"tag:{part}" for part in self.parts]


@cache
def _variables() -> dict[str, Any]:
    return dict(read_project_yaml(ROOT / "dbt_project.yml")["vars"])


def _part_inputs() -> dict[str, list[str]]:
    inputs = {part: [] for part in _variables()["mechanism_parts"]} | _variables()["parts"]
    return {
        part: [*tables, *(name for name, table in PART_TABLES.items() if table["part"] == part)]
        for part, tables in inputs.items()
    }


def declared_types(model: Any) -> dict[str, str]:
    return {name: column.data_type for name, column in model.columns.items() if column.data_type}


def idle_parts(connection: duckdb.DuckDBPyConnection, models: Sequence[Any]) -> IdleParts:
    called = {part for (part,) in connection.sql("select distinct part from raw.wiring").fetchall()}
    called |= {
        part
        for part, tables in _part_inputs().items()
        if any(connection.sql(f"from raw.{table} limit 1").fetchall() for table in tables)
    }
    called |= {"mechanisms"} if called.intersection(_variables()["mechanism_parts"]) else set()
    idle = {part: tables for part, tables in _part_inputs().items() if part not in called}
    left_out = [model for model in models if idle.keys() & model.tags]
    return IdleParts(
        tuple(idle),
        frozenset(f"{model.schema}.{model.name}" for model in left_out)
        | {f"raw.{table}" for tables in idle.values() for table in tables}
        - {f"raw.{table}" for part in called for table in _part_inputs()[part]},
        tuple(statement for model in left_out if declared_types(model) for statement in _stand_in(model)),
    )


def _stand_in(model: Any) -> list[str]:
    table = f"{model.schema}.{model.name}"
    columns = ", ".join(f'"{name}" {kind}' for name, kind in declared_types(model).items())
    return [
        f"create schema if not exists {model.schema}",
        f"create table {table} ({columns})",
        f"comment on table {table} is {sql_text(model.description)}",
        *(
            f'comment on column {table}."{name}" is {sql_text(column.description)}'
            for name, column in model.columns.items()
        ),
    ]
