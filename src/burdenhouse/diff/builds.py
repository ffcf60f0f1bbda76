"""Finding the two builds to compare, and opening their warehouses side by side."""

import json
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import duckdb

from burdenhouse.problems import InputError, Problem
from burdenhouse.settings import refuse_newer_file
from burdenhouse.warehouse import formats
from burdenhouse.warehouse.reading import attach_to, real_file, warehouse_path

_DESCRIBED = ("run_id", "status", "study", "is_simulated", "started_at", "draws", "error")
# The join of two large marts spills to disk beyond this.
_MEMORY = "2GB"


@dataclass(frozen=True)
class Build:
    warehouse: Path
    #: The name that its warehouse is attached under.
    database: str
    #: Its row of `audit.runs`.
    run: dict[str, Any]
    #: The columns of each relation in its warehouse, by `schema.name`.
    relations: dict[str, set[str]]

    @property
    def settings(self) -> dict[str, Any]:
        return dict(json.loads(self.run["settings"]))

    @property
    def versions(self) -> dict[str, str]:
        return dict(json.loads(self.run["versions"]))

    @property
    def headline_counts(self) -> dict[str, int] | None:
        """None if it kept no results: it failed, or its format had no place for them."""
        counts = self.run.get("headline_counts")
        return None if counts is None else dict(json.loads(counts))

    def rows_of(self, view: str) -> str:
        return f"(from {self.database}.audit.{view} where run_id = {self.run['run_id']})"

    def described(self) -> dict[str, Any]:
        return {"warehouse": str(self.warehouse)} | {name: self.run[name] for name in _DESCRIBED}


def records(connection: duckdb.DuckDBPyConnection, query: str) -> list[dict[str, Any]]:
    cursor = connection.execute(query)
    names = [column[0] for column in cursor.description]
    return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]


@contextmanager
def opened(
    first: Path, second: Path | None, old_run: int | None, new_run: int | None
) -> Iterator[tuple[duckdb.DuckDBPyConnection, Build, Build]]:
    paths = _warehouse(first), _warehouse(second or first)
    with tempfile.TemporaryDirectory(prefix="burdenhouse-diff-") as spill:
        config: Any = {"temp_directory": spill, "memory_limit": _MEMORY, "preserve_insertion_order": False}
        with duckdb.connect(config=config) as connection:
            connection.execute("set enable_progress_bar = false")
            try:
                olds = _builds_in(connection, paths[0], "first_warehouse")
                # DuckDB attaches no file twice.
                is_same = paths[0].samefile(paths[1])
                news = olds if is_same else _builds_in(connection, paths[1], "second_warehouse")
                new = _named(news, new_run)
                old = _named(olds, old_run) if second or old_run is not None else _before(olds, new)
                yield connection, old, new
            except (duckdb.BinderException, duckdb.CatalogException) as error:
                rule = "a mart or audit table is not as its build left it."
                place, details = " or ".join(sorted(set(map(str, paths)))), tuple(str(error).splitlines()[:1])
                raise InputError([Problem(place, rule, "Build the study again.", details)]) from None


def _warehouse(path: Path) -> Path:
    if real_file(path).is_file():
        return path.absolute()
    if not path.is_dir():
        mend = "Name a study's folder or a warehouse file. For two builds of one study, use --from and --to."
        raise InputError([Problem(str(path), "there is no such folder or file.", mend)])
    refuse_newer_file(path)
    return warehouse_path(path)


def _builds_in(connection: duckdb.DuckDBPyConnection, path: Path, database: str) -> list[Build]:
    not_ours = Problem(str(path), "this is no warehouse of burdenhouse's.", "Name a study's folder instead.")
    # DuckDB would attach a CSV file as a database, and try to download an extension for SQLite's.
    if not _may_be_duckdb(path):
        raise InputError([not_ours])
    attach_to(connection, path, database, read_only=True)
    formats.refuse_newer(connection, path)
    if formats.format_of(connection) is None:
        raise InputError([not_ours])
    query = (
        "select schema_name || '.' || table_name, list(column_name) from duckdb_columns()"
        " where database_name = current_database() and schema_name in ('marts', 'audit') group by all"
    )
    relations = {name: set(columns) for name, columns in connection.execute(query).fetchall()}
    runs = records(connection, "from audit.runs order by run_id")
    return [Build(path, database, run, relations) for run in runs]


def _may_be_duckdb(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(12)[8:] == b"DUCK"
    except OSError:  # Attaching it will say why.
        return True


def _named(builds: list[Build], run_id: int | None) -> Build:
    for build in builds:
        if build.run["is_current"] if run_id is None else build.run["run_id"] == run_id:
            return build
    mend = f"Its builds are numbered 1 to {len(builds)}, and listed in audit.runs."
    raise InputError([Problem(str(builds[0].warehouse), f"it has no build {run_id}.", mend)])


def _before(builds: list[Build], new: Build) -> Build:
    run_id = new.run["run_id"]
    if earlier := [each for each in builds if each.run["status"] == "built" and each.run["run_id"] < run_id]:
        return earlier[-1]
    rule = f"no build succeeded before build {run_id}, so there is nothing to compare it with."
    raise InputError([Problem(str(new.warehouse), rule, "Name another study, or another build with --from.")])
