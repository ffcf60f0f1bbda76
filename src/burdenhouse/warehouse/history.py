"""The audit history: every build with its sources, checks, headline results and the fates of its rows."""

import json
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import duckdb

from burdenhouse.problems import Problem
from burdenhouse.warehouse.disk import write_durably
from burdenhouse.warehouse.layout import Layout, sql_name

Row = dict[str, Any]
#: One run's rows, by table.
RunRows = dict[str, list[Row]]

_BATCH_ROWS = 100_000
# Each table also starts with `run_id`. The `audit` schema's views describe the columns.
TABLES = {
    "runs": """
        status varchar, study varchar, is_simulated boolean, started_at timestamp, finished_at timestamp,
        seconds double, draws integer, seed bigint, settings json, versions json, timings json,
        partitions integer, partitions_reused integer, fits integer, fits_reused integer,
        fingerprint varchar, error varchar, headline_counts json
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
    "model_files": "path varchar, sha256 varchar",
    "headline_results": """
        mart varchar, metric varchar, scenario varchar, location varchar, year integer, sex varchar,
        age varchar, risk varchar, cause varchar, measure varchar, category varchar,
        val float, lower float, upper float, lacks varchar
    """,
}


def create(connection: duckdb.DuckDBPyConnection) -> None:
    """A draft's history holds only its own run. The published one may be in use until the swap."""
    connection.execute("create schema history")
    for table, columns in TABLES.items():
        connection.execute(f"create table history.{table} (run_id integer, {columns})")


def read(
    old: duckdb.DuckDBPyConnection, new: duckdb.DuckDBPyConnection, may_lack: bool
) -> dict[str, duckdb.DuckDBPyRelation]:
    """The old history, without any columns that an analyst has added. An earlier format may lack some."""
    query = (
        "select table_name, list(column_name) from duckdb_columns()"
        " where database_name = current_database() and schema_name = 'history' group by all"
    )
    wanted = dict(new.execute(query).fetchall())
    held = dict(old.execute(query).fetchall()) if may_lack else wanted
    columns = {table: [name for name in wanted[table] if name in held.get(table, ())] for table in TABLES}
    return {
        table: old.sql(f"select {', '.join(map(sql_name, names))} from history.{table}")
        for table, names in columns.items()
        if names
    }


def put_after(
    connection: duckdb.DuckDBPyConnection,
    earlier: Mapping[str, duckdb.DuckDBPyRelation],
    failed: Iterable[RunRows],
) -> None:
    """Make the history the `earlier` tables, then the runs that `failed` since, then this file's last run."""
    own = _last_run(connection)
    connection.execute("begin")
    for table in TABLES:
        connection.execute(f"delete from history.{table} where run_id != ?", [own])
        connection.execute(f"update history.{table} set run_id = 0")
        if table in earlier:
            # Streamed, as years of builds may not fit in memory.
            _insert_arrow(connection, table, earlier[table].to_arrow_reader(_BATCH_ROWS))
    for rows in failed:
        # It is already here if it has since been swapped in, or if a build was killed just after its swap.
        query = "select count(*) from history.runs where started_at = ?"
        if connection.execute(query, [rows["runs"][0]["started_at"]]).fetchall() == [(0,)]:
            add_run(connection, rows)
    own = _last_run(connection) + 1
    for table in TABLES:
        connection.execute(f"update history.{table} set run_id = ? where run_id = 0", [own])
    connection.execute("commit")


def add_run(connection: duckdb.DuckDBPyConnection, rows: RunRows) -> int:
    run_id = _last_run(connection) + 1
    for table, table_rows in rows.items():
        _insert(connection, table, ({"run_id": run_id, **row} for row in table_rows))
    return run_id


def add_warnings(connection: duckdb.DuckDBPyConnection, warnings: Sequence[Problem]) -> None:
    """Add to the last run's checks what was found as it was swapped in."""
    check = {"run_id": _last_run(connection), "layer": "swap", "name": "nothing_is_lost"}
    check |= {"severity": "warning", "success": False}
    _insert(connection, "checks", ({**check, "rule": each.rule, "message": str(each)} for each in warnings))


def add_record_fates(connection: duckdb.DuckDBPyConnection, run_id: int) -> None:
    query = (
        "insert into history.record_ranges by name select ? as run_id, * from intermediate.int_record_fates"
    )
    connection.execute(query, [run_id])


def keep_failed_run(layout: Layout, rows: RunRows) -> None:
    layout.failed_runs.mkdir(exist_ok=True)
    started = rows["runs"][0]["started_at"].replace(":", "")
    write_durably(layout.failed_runs / f"{started}.json", json.dumps(rows))


def failed_runs(layout: Layout) -> tuple[dict[Path, RunRows], list[Problem]]:
    """The records that wait to join the history, and a warning for each that is damaged."""
    runs, warnings = {}, []
    for path in sorted(layout.failed_runs.glob("*.json")):
        try:
            runs[path] = json.loads(path.read_bytes())
        except ValueError:
            aside = path.replace(path.with_suffix(".damaged")).relative_to(layout.folder).as_posix()
            rule = "this record of a failed build is damaged, so audit.runs lacks that build."
            warnings.append(Problem(aside, rule, "No result depends on it. You may delete it."))
    return runs, warnings


def _last_run(connection: duckdb.DuckDBPyConnection) -> int:
    return int(connection.execute("select coalesce(max(run_id), 0) from history.runs").fetchall()[0][0])


def _insert(connection: duckdb.DuckDBPyConnection, table: str, rows: Iterable[Row]) -> None:
    import pyarrow as pa

    if listed := list(rows):
        _insert_arrow(connection, table, pa.Table.from_pylist(listed))


def _insert_arrow(connection: duckdb.DuckDBPyConnection, table: str, rows: Any) -> None:
    connection.register("new_rows", rows)
    connection.execute(f"insert into history.{table} by name select * from new_rows")
    connection.unregister("new_rows")
