"""What a warehouse holds, and which of it a build made. The rest is the analyst's own."""

import string
from collections.abc import Collection
from dataclasses import dataclass, field, replace

import duckdb

from burdenhouse.warehouse import definitions
from burdenhouse.warehouse.layout import sql_name

_ENTRIES = """
    with columns as materialized (from duckdb_columns() where database_name = current_database()),
    relations as (
        select database_name, 'table' as kind, schema_name, table_name, sql, comment, table_oid as oid
        from duckdb_tables()
        union all
        select database_name, 'view', schema_name, view_name, sql, comment, view_oid
        from duckdb_views() where not internal
    ),
    shapes as (
        select
            schema_name, table_name,
            string_agg(concat_ws(' ', column_name, data_type), ', ' order by column_index) as shape
        from columns group by all
    ),
    entries as (
        select database_name, kind, schema_name, table_name, '', sql, coalesce(shape, ''), []::varchar[], oid
        from relations left join shapes using (schema_name, table_name)
        union all
        select database_name, 'schema', schema_name, '', '', '', '', [], oid
        from duckdb_schemas() where not internal
        union all
        select database_name, 'sequence', schema_name, sequence_name, '', '', '', [], sequence_oid
        from duckdb_sequences()
        union all
        select database_name, 'type', schema_name, type_name, '', '', '', [], type_oid
        from duckdb_types() where not internal
        union all
        select
            database_name, if(function_type = 'macro', 'macro', 'macro table'), schema_name, function_name,
            '', string_agg(concat(list_sort(parameters)::varchar, macro_definition), ' ' order by parameters),
            string_agg(list_sort(parameters)::varchar, ' ' order by parameters),
            list(concat(if(function_type = 'macro', 'select ', ''), macro_definition)), min(function_oid)
        from duckdb_functions() where not internal
        group by database_name, function_type, schema_name, function_name
        union all
        select database_name, 'index', schema_name, table_name, index_name, sql, '', [], index_oid
        from duckdb_indexes()
        union all
        select database_name, 'comment', schema_name, table_name, '', comment, '', [], 0
        from relations where comment is not null
        union all
        select database_name, 'comment', schema_name, table_name, column_name, comment, '', [], 0
        from columns where not internal and comment is not null
    )
    select * exclude (database_name) from entries where database_name = current_database()
"""
_RECORDED = {
    "kind": "varchar",
    "schema_name": "varchar",
    "name": "varchar",
    "part": "varchar",
    "definition": "varchar",
    "row_count": "bigint",
    "columns": "varchar",
    "queries": "varchar[]",
}
_ASCII_LOWER = str.maketrans(string.ascii_uppercase, string.ascii_lowercase)


def folded(name: str) -> str:
    """Equal for names that DuckDB takes to be the same."""
    return name.lower() if name.isascii() else name.translate(_ASCII_LOWER)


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
    #: A relation's columns and their types, or a macro's parameters.
    columns: str = field(default="", compare=False)
    #: What a view or a macro runs.
    queries: list[str] = field(default_factory=list, compare=False)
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
        return kind, folded(self.schema_name), folded(self.name)

    @property
    def identity(self) -> tuple[str, str, str, str]:
        """The build's `study.x` becomes `Study.x` if the analyst has a schema `Study`."""
        return self.kind, folded(self.schema_name), self.name, self.part

    @property
    def sql_name(self) -> str:
        name = self.part if self.kind == "index" else self.name
        return sql_name("warehouse", self.schema_name, *([name] if name else []))

    def __str__(self) -> str:
        return f"{self.schema_name}.{self.name}"


def list_entries(connection: duckdb.DuckDBPyConnection) -> set[Entry]:
    entries = {_entry(*row) for row in connection.execute(_ENTRIES).fetchall()}
    # The history grows after the list is made.
    tables = [entry for entry in entries if entry.kind == "table" and entry.schema_name != "history"]
    query = " union all ".join(f"select {n}, count(*) from {each.sql_name}" for n, each in enumerate(tables))
    counts = connection.execute(query).fetchall() if tables else []
    return entries.difference(tables) | {replace(tables[n], row_count=count) for n, count in counts}


def _entry(
    kind: str,
    schema_name: str,
    name: str,
    part: str,
    sql: str,
    columns: str,
    queries: list[str],
    position: int,
) -> Entry:
    definition = sql if kind in ("index", "comment") else definitions.digest(sql)
    queries = [definitions.query_of_view(sql)] if kind == "view" else queries
    return Entry(kind, schema_name, name, part, definition, None, columns, queries, position)


def record_entries(connection: duckdb.DuckDBPyConnection, packaged: Collection[Entry] | None) -> None:
    """List a finished build's objects inside it. Any beyond `packaged` came from the study's models.

    The database must have been opened again, as DuckDB rewords a definition when it is first saved.
    """
    import pyarrow as pa

    declared = ", ".join(f"{sql_name(name)} {kind}" for name, kind in _RECORDED.items())
    connection.execute(
        f"create table history.objects ({declared}, is_from_study boolean, duckdb_version varchar)"
    )
    places = {entry.place for entry in packaged or ()}
    rows = [
        {name: getattr(entry, name) for name in _RECORDED}
        | {"is_from_study": packaged is not None and entry.place not in places, "version": duckdb.__version__}
        for entry in list_entries(connection)
    ]
    connection.from_arrow(pa.Table.from_pylist(rows)).insert_into("history.objects")


def recorded_entries(connection: duckdb.DuckDBPyConnection, where: str = "true") -> set[Entry]:
    query = f"select {', '.join(map(sql_name, _RECORDED))} from history.objects where {where}"
    return {Entry(*row) for row in connection.execute(query).fetchall()}


def still_as_built(connection: duckdb.DuckDBPyConnection, entries: Collection[Entry]) -> set[Entry]:
    """The entries that the warehouse's build made, and whose definition and size nobody has changed."""
    recorded = {entry.identity: entry for entry in recorded_entries(connection)}
    versions = connection.execute("select distinct duckdb_version from history.objects").fetchall()
    may_be_reworded = versions != [(duckdb.__version__,)]

    def is_as_built(entry: Entry, built: Entry) -> bool:
        if entry.kind == "schema":
            return entry == built
        if entry.row_count != built.row_count:
            return False
        if entry.definition == built.definition or entry.kind == "comment":
            return entry.definition == built.definition
        if entry.kind == "index":
            return may_be_reworded or definitions.digest(entry.definition) == definitions.digest(
                built.definition
            )
        return may_be_reworded and _is_only_reworded(connection, entry, built)

    return {
        each for each in entries if each.identity in recorded and is_as_built(each, recorded[each.identity])
    }


def _is_only_reworded(connection: duckdb.DuckDBPyConnection, entry: Entry, built: Entry) -> bool:
    """Another DuckDB may print the same definition in other words, so this one prints both again."""
    if definitions.digest(entry.columns) != definitions.digest(built.columns):
        return False
    as_built = definitions.reprinted(connection, built.queries)
    return as_built is None or as_built == definitions.reprinted(connection, entry.queries)


def is_whole(connection: duckdb.DuckDBPyConnection) -> bool:
    """Whether all that the build made is there and unchanged, apart from comments."""
    found = {entry.identity for entry in still_as_built(connection, list_entries(connection))}
    made = recorded_entries(connection, "kind not in ('comment', 'schema')")
    return all(entry.identity in found for entry in made)
