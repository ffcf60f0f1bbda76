"""Comparing the SQL that DuckDB prints for an object, which varies though the object does not."""

import hashlib
import re
from collections.abc import Iterator, Sequence

import duckdb

_TOKEN = re.compile(r"""'(?:[^']|'')*'|\w+|[^\w\s,"]""")
_VIEW_HEADING = re.compile(r'\ACREATE VIEW (?:"[^"]*"|[^"])*? AS ')
# DuckDB holds the lists that follow these words in no fixed order.
_UNORDERED = ("exclude", "replace", "rename")


def digest(sql: str) -> str:
    """Blind to what DuckDB may change when it saves: brackets, case, and the order of an `exclude`."""
    tokens = (token if token[0] == "'" else token.lower() for token in _TOKEN.findall(sql))
    return hashlib.sha256(" ".join(_words(tokens)).encode()).hexdigest()[:16]


def _words(tokens: Iterator[str]) -> list[str]:
    words: list[str] = []
    # For each open bracket, where its words start if their order means nothing.
    starts: list[int | None] = []
    for token in tokens:
        if token == "(":
            starts.append(len(words) if words and words[-1] in _UNORDERED else None)
        elif token != ")":
            words.append(token)
        elif starts and (start := starts.pop()) is not None:
            words[start:] = sorted(words[start:])
    return words


def query_of_view(sql: str) -> str:
    return _VIEW_HEADING.sub("", sql)


def reprinted(connection: duckdb.DuckDBPyConnection, queries: Sequence[str]) -> list[str] | None:
    """The digests of the queries as this DuckDB words them, or None if it cannot parse one."""
    statement = "select json_deserialize_sql(json_serialize_sql(?::varchar))"
    try:
        return sorted(digest(connection.execute(statement, [query]).fetchall()[0][0]) for query in queries)
    except duckdb.ParserException:
        return None
