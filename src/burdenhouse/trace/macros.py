"""The table macros in `audit` that trace in SQL. The command reads them too.

Their queries are kept as text, and run through DuckDB's `query`. So a build binds nothing and stores no rows,
and a trace binds only what its mart can depend on.
"""

from collections.abc import Sequence

import duckdb

from burdenhouse.intake.raw_tables import ROWS_PER_SOURCE
from burdenhouse.trace import endings
from burdenhouse.trace.lineage import RELATIONS
from burdenhouse.trace.lineage.marts import MARTS
from burdenhouse.trace.queries import Piece, Queries
from burdenhouse.trace.relations import Relations
from burdenhouse.trace.seeds import Seed
from burdenhouse.warehouse.layout import sql_text

DESCRIPTIONS = {
    "sources_of": (
        "The rows of input files and built-in seeds that a mart's rows rest on, each with its chain, role,"
        " hash and citation. `condition` is SQL on the mart's columns, as text."
    ),
    "values_behind": (
        "The intermediate values that a mart's rows rest on, such as exposures and relative risks, each with"
        " its chain. `condition` is SQL on the mart's columns, as text."
    ),
    "estimates_using": (
        "The rows of a mart that rest on the file `path`, which may have a *, or on its row `row_number`,"
        " each with the role that it has in them."
    ),
}
_UNKNOWN = sql_text(f" is not a mart that can be traced. Choose one of: {', '.join(MARTS)}.")
_NOT_IN_USE = sql_text("Another warehouse is in use. To trace an attached one, first run: use NAME")
_MART_NUMBER = f"coalesce(list_position({list(MARTS)}, mart) - 1, error(concat(mart, {_UNKNOWN})))"
# The condition may end in a comment.
_FROM_ESTIMATES = """
    'with chosen as materialized (select * from marts.' || mart || ' where (' || condition || chr(10) || '))'
    || intermediate.lineage_query(mart)
"""


def create_macros(connection: duckdb.DuckDBPyConnection, fingerprint: str) -> None:
    """In a warehouse whose models are all built."""
    queries = Queries(Relations(connection, RELATIONS))
    definitions = {
        "sources_of": ("mart, condition", _FROM_ESTIMATES, queries.sources()),
        "values_behind": ("mart, condition", _FROM_ESTIMATES, queries.values()),
        "estimates_using": (
            "mart, path, row_number := null",
            _from_rows(queries.seeds()),
            queries.backwards(),
        ),
    }
    statements = [
        f"create or replace macro intermediate.lineage_query(mart) as {_text(queries.forwards())}",
        f"create or replace macro intermediate.lineage_build() as {sql_text(fingerprint)}",
    ]
    # Called from another warehouse, they would read that one's tables.
    guard = f"if(intermediate.lineage_build() = {sql_text(fingerprint)}, '', error({_NOT_IN_USE}))"
    for name, (parameters, opening, pieces) in definitions.items():
        statements += [
            f"create or replace macro audit.{name}({parameters})"
            f" as table select * from query({guard} || {opening} || {_text(pieces)})",
            f"comment on macro table audit.{name} is {sql_text(DESCRIPTIONS[name])}",
        ]
    connection.execute(";".join(["begin", *statements, "commit"]))


def _text(pieces: list[Piece]) -> str:
    """An expression for those of them that `mart` needs."""
    texts, marts = [sql_text(piece.sql) for piece in pieces], [piece.marts for piece in pieces]
    is_needed = f"list_transform({marts}, lambda marts: (marts >> {_MART_NUMBER}) & 1 = 1)"
    return f"list_aggregate(list_where([{', '.join(texts)}], {is_needed}), 'string_agg', ' ')"


def _from_rows(seeds: Sequence[Seed]) -> str:
    """An unknown file or row is an error: no rows would say that nothing rests on it."""
    own_rows = (
        f"select source_id::bigint * {ROWS_PER_SOURCE} + unnest(generate_series(first_row, last_row))"
        " as record_id from intermediate.int_record_fates"
    )
    rows = " union all ".join([own_rows, *(f"select record_id from ({seed.rows})" for seed in seeds)])
    before = f"""
        with {endings.files(seeds)},
        asked as materialized (
            select record_id from ({rows})
            inner join files on record_id // {ROWS_PER_SOURCE} = files.source_id
            cross join (select
    """
    between = " as pattern) where (files.path = pattern or files.path glob pattern)"
    after = """
        ),
        chosen as materialized (
            from asked union all
            select error('This build reads no such file or row. Write `path` as audit.sources has it.')
            from (select count(*) as matched from asked) where matched = 0
        )
    """
    quoted = "chr(39) || replace(coalesce(path, ''), chr(39), repeat(chr(39), 2)) || chr(39)"
    row = f"coalesce(' and record_id % {ROWS_PER_SOURCE} = ' || row_number::bigint, '')"
    return " || ".join([sql_text(before), quoted, sql_text(between), row, sql_text(after)])
