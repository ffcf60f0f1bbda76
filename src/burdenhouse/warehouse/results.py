"""What a warehouse says of the build that it holds."""

import json
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any, Literal

import duckdb

from burdenhouse.warehouse.layout import Layout


@dataclass(frozen=True)
class BuildResult:
    """What `burdenhouse.build` did. The other fields describe the build that the warehouse now holds."""

    #: "unchanged" if the warehouse already held a build of these inputs, settings and versions.
    status: Literal["built", "unchanged"]
    warehouse: Path
    run_id: int
    study: str
    is_simulated: bool
    draws: int
    seed: int
    seconds: float
    timings: dict[str, float]
    partitions: int
    partitions_reused: int
    fits: int
    fits_reused: int
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Run:
    fingerprint: str
    started_at: datetime
    if_unchanged: BuildResult


def current_run(connection: duckdb.DuckDBPyConnection, layout: Layout) -> Run | None:
    """None if the audit views are not as this version makes them, which a new build mends."""
    try:
        row = connection.sql("select fingerprint, started_at from audit.runs where is_current").fetchone()
        return Run(row[0], row[1], summarise(connection, layout, "unchanged")) if row else None
    except duckdb.Error:
        return None


def summarise(
    connection: duckdb.DuckDBPyConnection, layout: Layout, status: Literal["built", "unchanged"]
) -> BuildResult:
    run = connection.sql(
        "select run_id, study, is_simulated, draws, seed, seconds, timings,"
        " partitions, partitions_reused, fits, fits_reused from audit.runs where is_current"
    )
    fields: dict[str, Any] = dict(zip(run.columns, run.fetchall()[0], strict=True))
    warnings = connection.sql("select message from audit.checks where is_current and not success").fetchall()
    fields["timings"] = json.loads(fields["timings"])
    return BuildResult(status, layout.warehouse, **fields, warnings=tuple(message for (message,) in warnings))
