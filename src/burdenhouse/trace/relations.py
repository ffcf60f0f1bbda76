"""What the lineage's queries read, and whether a warehouse has it. A part that was left out has no tables."""

import re
from collections.abc import Iterable, Mapping
from functools import cache

import duckdb

from burdenhouse.trace.seeds import seed

#: `seed_NAME` is the seed with a `record_id`.
SEED = "seed_"
_READ = re.compile(r"\b(from|join) ((?:raw\.|reference\.|marts\.)?\w+)")
_LANDMARKS = re.compile(r"[()]|\bunion\b|(?<!distinct )\bfrom \w[\w.]*")
_SCHEMAS = {"int_": "intermediate.", "stg_": "staging."}


class Relations:
    def __init__(
        self, connection: duckdb.DuckDBPyConnection, named: Mapping[str, str | tuple[str, ...]]
    ) -> None:
        self._named = named
        #: Null for a view.
        self._sizes = dict(
            connection.execute(
                "select schema_name || '.' || table_name, estimated_size from duckdb_tables()"
                " where database_name = current_database()"
                " union all select schema_name || '.' || view_name, null from duckdb_views()"
                " where database_name = current_database()"
            ).fetchall()
        )
        self._queries: dict[str, str | None] = {}
        self._needs: dict[str, tuple[str, ...]] = {}

    def can_have_rows(self, query: str) -> bool:
        return self._exists(query) and not self._is_empty(query)

    def needed_by(self, query: str) -> tuple[str, ...]:
        """The named queries that it reads, each after those that it reads itself."""
        if query not in self._needs:
            names = [name for name in _reads(query) if self._is_named(name)]
            found = (each for name in names for each in (*self.needed_by(self.query(name)), name))
            self._needs[query] = tuple(dict.fromkeys(found))
        return self._needs[query]

    def query(self, name: str) -> str:
        """Empty if the warehouse lacks what it reads."""
        if name not in self._queries:
            given = seed(name.removeprefix(SEED)).rows if name.startswith(SEED) else self._named[name]
            parts = [each for each in ([given] if isinstance(given, str) else given) if self._exists(each)]
            kept = [each for each in parts if not self._is_empty(each)] or parts[:1]
            self._queries[name] = _union(kept)
        return self._queries[name] or ""

    def _is_named(self, name: str) -> bool:
        return name in self._named or name.startswith(SEED)

    def _exists(self, query: str) -> bool:
        return all(map(self._has, _reads(query)))

    def _has(self, name: str) -> bool:
        if name.startswith(SEED):
            return f"reference.{name.removeprefix(SEED)}" in self._sizes
        if name in self._named:
            return bool(self.query(name))
        return "." not in _in_schema(name) or _in_schema(name) in self._sizes

    def _is_empty(self, query: str) -> bool:
        name = _first_read(query)
        return self._is_empty(self.query(name)) if name in self._named else self._sizes.get(name) == 0


def as_query(relation: str) -> str:
    """On one line, which the other functions here rely on."""
    words = relation.split()
    return " ".join(["from", *words] if len(words) == 1 else words)


def with_schemas(query: str) -> str:
    """Models are named without their schema, as in `ref`."""
    return _READ.sub(lambda read: f"{read[1]} {_in_schema(read[2])}", query)


def _union(queries: Iterable[str]) -> str:
    return " union all by name ".join(map(as_query, queries))


def _in_schema(name: str) -> str:
    return _SCHEMAS.get(name[:4], "") + name


@cache
def _reads(query: str) -> tuple[str, ...]:
    return tuple(name for _, name in _READ.findall(as_query(query)))


@cache
def _first_read(query: str) -> str:
    """The relation without whose rows the query has none, if there is plainly one."""
    depth, outermost = 0, []
    for landmark in _LANDMARKS.findall(as_query(query)):
        depth += {"(": 1, ")": -1}.get(landmark, 0)
        if depth == 0 and landmark != ")":
            outermost.append(landmark)
    return _in_schema(outermost[0].removeprefix("from ")) if len(outermost) == 1 else ""
