"""What a warehouse holds, and which of it a build made. The rest is the analyst's own."""

import hashlib
import re
from collections.abc import Collection
from dataclasses import dataclass, field, fields, replace
from operator import attrgetter

import duckdb

from burdenhouse.warehouse.layout import sql_name

_ENTRIES = """
    with relations as (
        select database_name, 'table' as kind, schema_name, table_name, sql, comment, table_oid as oid
        from duckdb_tables()
        union all
        select database_name, 'view', schema_name, view_name, sql, comment, view_oid
        from duckdb_views() where not internal
    ),
    entries as (
        select database_name, kind, schema_name, table_name, '', sql, oid from relations
        union all
        select database_name, 'schema', schema_name, '', '', '', oid from duckdb_schemas() where not internal
        union all
        select database_name, 'sequence', schema_name, sequence_name, '', '', sequence_oid
        from duckdb_sequences()
        union all
        select database_name, 'type', schema_name, type_name, '', '', type_oid
        from duckdb_types() where not internal
        union all
        select
            database_name, if(function_type = 'macro', 'macro', 'macro table'), schema_name, function_name,
            '', list_sort(list(concat(parameters::varchar, macro_definition)))::varchar, min(function_oid)
        from duckdb_functions() where not internal group by all
        union all
        select database_name, 'index', schema_name, table_name, index_name, sql, index_oid
        from duckdb_indexes()
        union all
        select database_name, 'comment', schema_name, table_name, '', comment, 0
        from relations where comment is not null
        union all
        select database_name, 'comment', schema_name, table_name, column_name, comment, 0
        from duckdb_columns() where not internal and comment is not null
    )
    select * exclude (database_name) from entries where database_name = current_database()
"""


@dataclass(frozen=True)
class Entry:
    """An object in the database. An index or a comment has the `name` of the relation that it is on."""

    #: As `drop` spells it, or `comment`.
    kind: str
    schema_name: str
    name: str
    #: An index's own name, or the column that a comment is on.
    part: str
    #: An index's SQL, a comment's text, or else a hash of the definition.
    definition: str
    row_count: int | None = None
    #: Higher than that of whatever it depends on.
    position: int = field(default=0, compare=False)

    @property
    def is_relation(self) -> bool:
        return self.kind in ("table", "view")

    @property
    def is_attachment(self) -> bool:
        return self.kind in ("index", "comment")

    @property
    def place(self) -> tuple[str, str, str]:
        """Equal for two objects whose names clash, and for a relation and its attachments."""
        kind = "relation" if self.is_relation or self.is_attachment else self.kind
        return kind, self.schema_name.lower(), self.name.lower()

    @property
    def sql_name(self) -> str:
        name = self.part if self.kind == "index" else self.name
        return sql_name("warehouse", self.schema_name, *([name] if name else []))

    def __str__(self) -> str:
        return f"{self.schema_name}.{self.name}"


_RECORDED = [each.name for each in fields(Entry) if each.compare]


def list_entries(connection: duckdb.DuckDBPyConnection) -> set[Entry]:
    entries = {_entry(*row) for row in connection.execute(_ENTRIES).fetchall()}
    # The history grows after the list is made.
    tables = [entry for entry in entries if entry.kind == "table" and entry.schema_name != "history"]
    query = " union all ".join(f"select {n}, count(*) from {each.sql_name}" for n, each in enumerate(tables))
    counts = connection.execute(query).fetchall() if tables else []
    return entries.difference(tables) | {replace(tables[n], row_count=count) for n, count in counts}


def _entry(kind: str, schema_name: str, name: str, part: str, definition: str, position: int) -> Entry:
    if kind not in ("index", "comment"):
        # Each time that DuckDB saves a definition, it may move its brackets and the names in an `exclude`.
        words = sorted(re.findall(r"""\w+|[^\w\s(),"]""", definition))
        definition = hashlib.sha256(" ".join(words).encode()).hexdigest()[:16]
    return Entry(kind, schema_name, name, part, definition, None, position)


def record_entries(connection: duckdb.DuckDBPyConnection, packaged: Collection[Entry] | None) -> None:
    """List a finished build's objects inside it. Any beyond `packaged` came from the study's models.

    The database must have been opened again, as DuckDB rewords a definition when it is first saved.
    """
    import pyarrow as pa

    connection.execute(
        "create table history.objects (kind varchar, schema_name varchar, name varchar, part varchar,"
        " definition varchar, row_count bigint, is_from_study boolean, duckdb_version varchar)"
    )
    places = {entry.place for entry in packaged or ()}
    rows = [
        (
            *attrgetter(*_RECORDED)(entry),
            packaged is not None and entry.place not in places,
            duckdb.__version__,
        )
        for entry in list_entries(connection)
    ]
    columns = {str(n): column for n, column in enumerate(zip(*rows, strict=True))}
    connection.from_arrow(pa.table(columns)).insert_into("history.objects")


def recorded_entries(connection: duckdb.DuckDBPyConnection, where: str = "true") -> set[Entry]:
    rows = connection.execute(f"select {', '.join(_RECORDED)} from history.objects where {where}").fetchall()
    return {Entry(*row) for row in rows}


def still_as_built(connection: duckdb.DuckDBPyConnection, entries: Collection[Entry]) -> set[Entry]:
    """The entries that the warehouse's build made, and whose definition and size nobody has changed."""
    recorded = recorded_entries(connection)
    # Another DuckDB may print the same definition in other words.
    reworded = recorded_entries(connection, f"duckdb_version != '{duckdb.__version__}' and kind != 'comment'")
    alike = {replace(entry, definition="") for entry in reworded}
    return {entry for entry in entries if entry in recorded or replace(entry, definition="") in alike}
