"""Keeping the analyst's own objects: the new build goes into a copy of the old file, in place of the old one.

Their objects are never made again from SQL, since the SQL that DuckDB prints for them loses things, such as a
table's foreign key to itself.
"""

from collections.abc import Collection, Iterator
from itertools import count
from pathlib import Path

import duckdb

from burdenhouse.problems import InputError, Problem
from burdenhouse.warehouse.catalog import Entry, folded, recorded_entries
from burdenhouse.warehouse.disk import full_disk_in
from burdenhouse.warehouse.formats import Inheritance
from burdenhouse.warehouse.layout import WAREHOUSE_FILE, sql_name, sql_text
from burdenhouse.warehouse.workspace import writing

_MAKE_AGAIN = "Make yours again under another name, and drop this one."


def graft(new: duckdb.DuckDBPyConnection, copy: Path, old: Inheritance, memory_bytes: int) -> list[Problem]:
    """Put the `new` build into `copy`, the old warehouse's, and return the warnings."""
    with writing(copy, memory_bytes) as connection:
        warnings = _make_way(connection, old, recorded_entries(new))
    new.execute(f"attach {sql_text(copy)} as grafted")
    rule, mend = "the new build does not fit beside your own objects", "Rename or drop the one that is named."
    _must(new, "copy from database warehouse to grafted", rule, mend)
    new.execute("checkpoint grafted; detach grafted")
    return warnings


def refit(grafted: duckdb.DuckDBPyConnection, old: Inheritance) -> list[Problem]:
    """Put the analyst's indexes and comments back on the build's relations, and warn of what does not fit."""
    own, incoming = (
        sorted(old.entries - old.built, key=lambda entry: entry.identity),
        recorded_entries(grafted),
    )
    replaced, ours = {entry.place for entry in old.built}, {entry.place for entry in incoming}
    attachments = [entry for entry in own if entry.is_attachment and entry.place in replaced]
    views = [entry for entry in own if entry.kind == "view" and entry.place not in ours]
    return [*_attach_again(grafted, attachments, incoming), *_broken_views(grafted, views)]


def _make_way(
    connection: duckdb.DuckDBPyConnection, old: Inheritance, incoming: Collection[Entry]
) -> list[Problem]:
    own = {entry for entry in old.entries - old.built if not entry.is_attachment and entry.kind != "schema"}
    lived_in = {entry.schema_name for entry in own}
    _refuse_index_clashes(old, incoming)
    connection.execute("begin")
    for entry in sorted(old.built, key=lambda entry: (entry.kind == "schema", -entry.position)):
        if entry.kind != "comment" and not (entry.kind == "schema" and entry.schema_name in lived_in):
            mend = "Drop or change what depends on it."
            _must(connection, f"drop {entry.kind} {entry.sql_name}", f"{entry} cannot be replaced", mend)
    connection.execute("commit")
    wanted = {entry.place for entry in incoming}
    taken = wanted | {entry.place for entry in own}
    clashes = {entry for entry in own if entry.place in wanted}
    return [_rename(connection, entry, taken) for entry in sorted(clashes, key=str)]


def _refuse_index_clashes(old: Inheritance, incoming: Collection[Entry]) -> None:
    """An index's name is its schema's alone, whichever table it is on."""
    wanted = {(entry.place[1], folded(entry.part)) for entry in incoming if entry.kind == "index"}
    replaced = {entry.place for entry in old.built if entry.is_relation}
    for entry in sorted(old.entries - old.built, key=str):
        is_staying = entry.kind == "index" and entry.place not in replaced
        if is_staying and (entry.place[1], folded(entry.part)) in wanted:
            rule = f"you made the index {entry.part} on {entry}, and the new build needs its name."
            raise InputError([Problem(WAREHOUSE_FILE, rule, _MAKE_AGAIN)])


def _rename(
    connection: duckdb.DuckDBPyConnection, entry: Entry, taken: Collection[tuple[str, str, str]]
) -> Problem:
    clash = f"you made or changed the {entry.kind} {entry}, and the new build needs its name"
    if not entry.is_relation:
        raise InputError([Problem(WAREHOUSE_FILE, f"{clash}.", _MAKE_AGAIN)])
    names = (f"{entry.name}_yours{f'_{n}' if n > 1 else ''}" for n in count(1))
    name = next(name for name in names if (*entry.place[:2], folded(name)) not in taken)
    _must(connection, f"alter {entry.kind} {entry.sql_name} rename to {sql_name(name)}", clash, _MAKE_AGAIN)
    return Problem(
        WAREHOUSE_FILE,
        f"{clash}. Yours is now {entry.schema_name}.{name}.",
        "Whatever reads the old name now gets the build's rows: point it at the new name if it should not.",
    )


def _attach_again(
    connection: duckdb.DuckDBPyConnection, attachments: list[Entry], incoming: Collection[Entry]
) -> Iterator[Problem]:
    views = {entry.place for entry in incoming if entry.kind == "view"}
    for entry in attachments:
        statement = entry.definition
        if entry.kind == "comment":
            kind = "column" if entry.part else "view" if entry.place in views else "table"
            target = entry.sql_name + (f".{sql_name(entry.part)}" if entry.part else "")
            statement = f"comment on {kind} {target} is {sql_text(entry.definition)}"
        if fault := _fault_of(connection, statement):
            rule = f"your {entry.kind} on {entry} does not fit the new build, and was left out."
            yield Problem(WAREHOUSE_FILE, rule, "Mend it and make it again.", (statement, _line(fault)))


def _broken_views(connection: duckdb.DuckDBPyConnection, views: list[Entry]) -> Iterator[Problem]:
    # A view may read files or the web, which a build must not.
    connection.execute("set enable_external_access = false; set autoload_known_extensions = false")
    for view in views:
        fault = _fault_of(connection, f"describe select * from {view.sql_name}")
        if isinstance(fault, duckdb.CatalogException | duckdb.BinderException) and not _is_outside(fault):
            rule = f"your view {view} is kept, but it cannot be read."
            yield Problem(WAREHOUSE_FILE, rule, "Mend it or drop it.", (_line(fault),))


def _is_outside(fault: duckdb.Error) -> bool:
    """It lacks an extension or another database, which the analyst's own connection may have."""
    return " extension" in str(fault) or 'Catalog "' in str(fault)


def _must(connection: duckdb.DuckDBPyConnection, statement: str, rule: str, mend: str) -> None:
    if fault := _fault_of(connection, statement):
        raise InputError([Problem(WAREHOUSE_FILE, f"{rule}.", mend, tuple(str(fault).splitlines()))])


def _fault_of(connection: duckdb.DuckDBPyConnection, statement: str) -> duckdb.Error | None:
    try:
        connection.execute(statement)
    except duckdb.Error as error:
        if full_disk_in(error) or isinstance(error, duckdb.OutOfMemoryException | duckdb.FatalException):
            raise
        return error
    return None


def _line(fault: duckdb.Error) -> str:
    return str(fault).splitlines()[0]
