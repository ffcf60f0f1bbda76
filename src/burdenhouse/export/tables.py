"""A table to export, and those that the warehouse holds as they are."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import pyarrow as pa
from duckdb import DuckDBPyConnection

from burdenhouse.export.build import Build
from burdenhouse.warehouse.layout import sql_name, sql_text

_SCHEMAS = ("marts", "audit", "study")
SIMULATED_COLUMN = ("true", "True: the study has simulated inputs, so this is no real estimate.")
_CELLS_PER_BATCH = 2_000_000
_BY_AGE = ("age_start", "age_end")


@dataclass(frozen=True)
class Table:
    #: Of its file or sheet.
    name: str
    description: str
    #: The relation whose columns filters act on.
    source: str
    #: The SQL of each column to write, and its description, by name.
    columns: dict[str, tuple[str, str]]
    order: str
    #: False for one of a set, which is left out if it is empty.
    is_named: bool = False
    condition: str = "true"
    #: The columns that hold a list of draws.
    draw_columns: tuple[str, ...] = ()
    #: For rows that one query cannot give.
    reader: Callable[["Table"], Iterator[pa.Table]] | None = None

    def count(self, build: Build) -> int:
        return int(build.values(f"select count(*) from {self.source} where {self.condition}")[0])

    def batches(self, build: Build) -> Iterator[pa.Table]:
        if self.reader:
            yield from self.reader(self)
            return
        selected = ", ".join(f"{sql} as {sql_name(name)}" for name, (sql, _) in self.columns.items())
        query = f"select {selected} from {self.source} as source where {self.condition} order by {self.order}"
        width = len(self.columns) + build.draws * len(self.draw_columns)
        for batch in build.connection.execute(query).to_arrow_reader(_CELLS_PER_BATCH // width):
            yield pa.Table.from_batches([batch])


def relation_names(build: Build) -> list[str]:
    return build.values(
        "select concat(table_schema, '.', table_name) from information_schema.tables"
        f" where table_catalog = current_database() and table_schema in {_SCHEMAS} order by all"
    )


def stored_table(build: Build, relation: str, is_named: bool) -> Table:
    schema, _, name = relation.partition(".")
    here = f"database_name = current_database() and schema_name = {sql_text(schema)}"
    (description,) = build.values(
        f"select comment from duckdb_tables() where {here} and table_name = {sql_text(name)}"
        f" union all select comment from duckdb_views() where {here} and view_name = {sql_text(name)}"
    )
    comments = dict(
        build.rows(
            f"select column_name, comment from duckdb_columns() where {here} and table_name ="
            f" {sql_text(name)}"
        )
    )
    source = sql_name(schema, name)
    types = column_types(build.connection, source)
    columns = {column: (sql_name(column), _one_line(comments.get(column))) for column in types}
    # The file may travel without its README, and one of the study's own models need not have the column.
    if build.is_simulated and "is_simulated" not in columns:
        columns["is_simulated"] = SIMULATED_COLUMN
    stem = name if schema == "marts" else f"{schema}_{name}"
    safe_stem = "".join(sign if sign.isalnum() else "_" for sign in stem)
    drawn = tuple(
        column
        for column in ("draws", "sd_draws")
        if build.draws and types.get(column) in ("FLOAT[]", "DOUBLE[]")
    )
    return Table(
        safe_stem, _one_line(description), source, columns, _order(types), is_named, draw_columns=drawn
    )


def column_types(connection: DuckDBPyConnection, relation: str) -> dict[str, str]:
    rows = connection.sql(f"from {relation}")
    return dict(zip(rows.columns, map(str, rows.types), strict=True))


def _order(types: dict[str, str]) -> str:
    """By every plain column, so that a build always gives the same file. As text, 5-9 follows 45-49."""
    plain = [name for name, kind in types.items() if not kind.endswith(("]", ")"))]
    by_age = [name for name in _BY_AGE if name in types]
    names = dict.fromkeys(key for name in plain for key in ([*by_age, name] if name == "age" else [name]))
    return ", ".join(f"source.{sql_name(name)}" for name in names) or "all"


def _one_line(comment: str | None) -> str:
    return " ".join((comment or "").split())
