"""The audit history: every build with its sources, checks and the fates of its rows."""

import json
import uuid
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import duckdb

from burdenhouse.problems import InputError, Problem
from burdenhouse.warehouse.layout import Layout, sql_text

Row = dict[str, Any]

# Each table also starts with `run_id`. The `audit` schema's views describe the columns.
TABLES = {
    "runs": """
        status varchar, study varchar, is_simulated boolean, started_at timestamp, finished_at timestamp,
        seconds double, draws integer, seed bigint, settings json, versions json, timings json,
        partitions integer, partitions_reused integer, fits integer, fits_reused integer,
        fingerprint varchar, error varchar
    """,
    "sources": """
        source_id integer, input_table varchar, path varchar, sha256 varchar, size_bytes bigint,
        row_count bigint, source varchar, citation varchar, url varchar, licence varchar,
        is_simulated boolean
    """,
    "checks": """
        layer varchar, name varchar, relation varchar, expectation varchar, severity varchar, rule varchar,
        success boolean, unexpected_count bigint, message varchar
    """,
    "record_ranges": "source_id integer, first_row bigint, last_row bigint, fate varchar, reason varchar",
}


def carry_over(connection: duckdb.DuckDBPyConnection, layout: Layout) -> None:
    """Start the draft's history from the published warehouse's, and add the builds that failed since."""
    connection.execute("create schema history")
    for table, columns in TABLES.items():
        connection.execute(f"create table history.{table} (run_id integer, {columns})")
    if layout.warehouse.exists():
        try:
            connection.execute(f"attach {sql_text(layout.warehouse)} as published (read_only)")
            for table in TABLES:
                connection.execute(
                    f"insert into history.{table} by name select * from published.history.{table}"
                )
            connection.execute("detach published")
        except duckdb.Error as error:
            rule = f"its audit history cannot be read, and a new build would lose it ({error})."
            mend = "Close any program that is writing to it. If it is damaged, move it away and build again."
            raise InputError([Problem(layout.warehouse.name, rule, mend)]) from None
    for path in failed_runs(layout):
        rows = json.loads(path.read_text(encoding="utf-8"))
        # A build that was killed just after it published has already taken this one in.
        query = "select count(*) from history.runs where started_at = ?"
        if connection.execute(query, [rows["runs"][0]["started_at"]]).fetchall() == [(0,)]:
            add_run(connection, rows)


def add_run(connection: duckdb.DuckDBPyConnection, rows: dict[str, list[Row]]) -> int:
    [(run_id,)] = connection.execute("select coalesce(max(run_id), 0) + 1 from history.runs").fetchall()
    for table, table_rows in rows.items():
        _insert(connection, table, ({"run_id": run_id, **row} for row in table_rows))
    return int(run_id)


def add_record_fates(connection: duckdb.DuckDBPyConnection, run_id: int) -> None:
    query = (
        "insert into history.record_ranges by name select ? as run_id, * from intermediate.int_record_fates"
    )
    connection.execute(query, [run_id])


def keep_failed_run(layout: Layout, rows: dict[str, list[Row]]) -> None:
    layout.failed_runs.mkdir(exist_ok=True)
    started = rows["runs"][0]["started_at"].replace(":", "")
    draft = layout.failed_runs / f"{uuid.uuid4().hex}.draft"
    draft.write_text(json.dumps(rows), encoding="utf-8")
    draft.rename(layout.failed_runs / f"{started}.json")


def failed_runs(layout: Layout) -> list[Path]:
    return sorted(layout.failed_runs.glob("*.json"))


def _insert(connection: duckdb.DuckDBPyConnection, table: str, rows: Iterable[Row]) -> None:
    import pyarrow as pa

    if listed := list(rows):
        new_rows = connection.from_arrow(pa.Table.from_pylist(listed))
        new_rows.query("new_rows", f"insert into history.{table} by name select * from new_rows")
