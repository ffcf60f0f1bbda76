"""The warehouse's format version, and reading what a build takes over from each earlier one."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import duckdb

from burdenhouse.problems import InputError, Problem
from burdenhouse.project import ROOT
from burdenhouse.warehouse import catalog, history
from burdenhouse.warehouse.catalog import Entry
from burdenhouse.warehouse.layout import WAREHOUSE_FILE

FORMAT = 1
UPGRADE = "Upgrade burdenhouse. The file has not been changed."


@dataclass(frozen=True)
class Inheritance:
    """What a build takes over from the warehouse before it. Everything else is built again."""

    #: The history's tables, yet to be read.
    history: dict[str, duckdb.DuckDBPyRelation]
    entries: set[Entry]
    #: Those of the entries that a build made.
    built: set[Entry]
    warnings: tuple[Problem, ...] = ()


def _tell_ours_by_name(old: Inheritance, new: duckdb.DuckDBPyConnection) -> Inheritance:
    """Format 0 has no list of what its build made."""
    made = catalog.recorded_entries(new, "not is_from_study")
    places = {entry.place for entry in made}
    # The new build lacks the tables of the parts that it leaves out.
    ours = places | _packaged_places()
    comments = {each for each in old.entries - made if each.kind == "comment" and each.place in places}
    built = {entry for entry in old.entries - comments if entry.place in ours and entry.kind != "index"}
    rule = "these comments are not this version's, so they are kept as yours."
    mend = "To have this version's in place of one, set it to null and build with --force."
    named = tuple(sorted(f"{entry}.{entry.part}".rstrip(".") for entry in comments))
    return replace(old, built=built, warnings=(Problem(WAREHOUSE_FILE, rule, mend, named),) if named else ())


def _packaged_places() -> set[tuple[str, str, str]]:
    models = [*(ROOT / "models").rglob("*.sql"), *(ROOT / "python_models").rglob("*.py")]
    return {
        *(("relation", schema, path.stem) for path in models for schema in ("staging", "intermediate")),
        *(("relation", "marts", path.stem) for path in models if path.parent.name == "marts"),
        *(("relation", "reference", path.stem) for path in (ROOT / "seeds").rglob("*.csv")),
    }


#: What turns each format's inheritance into the next one's, given the new build.
MIGRATIONS: dict[int, Callable[[Inheritance, duckdb.DuckDBPyConnection], Inheritance]] = {
    0: _tell_ours_by_name,
}


def mark(connection: duckdb.DuckDBPyConnection) -> None:
    # Every release looks here, so this table can never move.
    connection.execute(f"create table history.format as select {FORMAT} as version")


def format_of(connection: duckdb.DuckDBPyConnection) -> int | None:
    """0 for a warehouse with no mark, and None for a database that no build made."""
    tables = connection.execute(
        "select schema_name, table_name from duckdb_tables() where database_name = current_database()"
    ).fetchall()
    if ("history", "format") in tables:
        return int(
            connection.execute("select coalesce(max(version), 0) from history.format").fetchall()[0][0]
        )
    return 0 if ("history", "runs") in tables or ("raw", "sources") in tables else None


def refuse_newer(connection: duckdb.DuckDBPyConnection, path: Path) -> None:
    if (version := format_of(connection) or 0) > FORMAT:
        rule = f"a newer burdenhouse wrote this, in format {version}. This one reads up to format {FORMAT}."
        raise InputError([Problem(str(path), rule, UPGRADE)])


def inherit(old: duckdb.DuckDBPyConnection, new: duckdb.DuckDBPyConnection) -> Inheritance:
    version, entries = format_of(old), catalog.list_entries(old)
    if version is None:
        return Inheritance({}, entries, set())
    built = catalog.still_as_built(old, entries) if version else set()
    inheritance = Inheritance(history.read(old, new, may_lack=version < FORMAT), entries, built)
    for step in range(version, FORMAT):
        inheritance = MIGRATIONS[step](inheritance, new)
    return inheritance
