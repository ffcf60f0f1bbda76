"""The schema `raw`: its tables' columns, and writing rows to them."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

import duckdb
import pyarrow as pa

from burdenhouse.intake.draw_columns import DRAWS_TYPE
from burdenhouse.intake.tables import DRAW_TABLES, TABLES

#: record_id = source_id * ROWS_PER_SOURCE + row number, so that a person can read one.
ROWS_PER_SOURCE = 10**9
SET_ASIDE_ROWS = pa.schema([("record_id", pa.int64()), ("reason", pa.string())])

_TYPES = {
    "number": pa.float64(),
    "open_number": pa.float64(),
    "year": pa.int32(),
    "any_year": pa.int32(),
    "flag": pa.bool_(),
    "covariates": pa.map_(pa.string(), pa.float64()),
}
_SQL_TYPES = {
    pa.string(): "varchar",
    pa.bool_(): "boolean",
    pa.int32(): "integer",
    pa.int64(): "bigint",
    pa.float64(): "double",
    _TYPES["covariates"]: "map(varchar, double)",
    DRAWS_TYPE: "float[]",
}


@cache
def raw_schema(table: str) -> pa.Schema:
    """A raw table's columns. `set_aside` says why a row is not needed, where that shows in the row alone."""
    fields = [("record_id", pa.int64())]
    for column in TABLES[table]:
        if column.kind == "age":
            fields += [("age_start", pa.float64()), ("age_end", pa.float64())]
        else:
            fields.append((column.name, _TYPES.get(column.kind, pa.string())))
    if table in DRAW_TABLES:
        fields.append(("draws", DRAWS_TYPE))
    return pa.schema([*fields, ("set_aside", pa.string())])


def create_input_tables(connection: duckdb.DuckDBPyConnection) -> None:
    """Empty, and in SQL: making each from Arrow takes twice as long."""
    statements = ["create schema raw"]
    for table in TABLES:
        columns = ", ".join(f'"{field.name}" {_SQL_TYPES[field.type]}' for field in raw_schema(table))
        statements.append(f"create table raw.{table} ({columns})")
    connection.execute(";".join(["begin", *statements, "commit"]))


def create_table(
    connection: duckdb.DuckDBPyConnection, name: str, rows: Iterable[Mapping[str, Any]], schema: pa.Schema
) -> None:
    connection.from_arrow(pa.Table.from_pylist(list(rows), schema)).create(f"raw.{name}")
