"""Running a layer's Great Expectations suite as SQL, and turning what fails into users' terms."""

import os
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

import duckdb
import sqlalchemy
from duckdb_sqlalchemy import ConnectionWrapper
from sqlalchemy.engine.cursor import FullyBufferedCursorFetchStrategy

from burdenhouse.intake.loader import Intake
from burdenhouse.problems import Problem, first_few
from burdenhouse.project import ROOT, read_project_yaml

_MOST_DETAILS = 5
_MOST_ROWS = 100_000
_RECORD_COLUMNS = ("record_id", "rival_record_id")


@dataclass(frozen=True)
class Check:
    """One expectation's result: a row of `audit.checks`."""

    layer: str
    name: str
    relation: str | None
    expectation: str | None
    severity: str
    rule: str
    success: bool
    unexpected_count: int | None
    problem: Problem | None

    @classmethod
    def of_intake(cls, problem: Problem, severity: str) -> "Check":
        """A fault that was found while a file was read, before there was a relation to check."""
        return cls("intake", "file_is_readable", None, None, severity, problem.rule, False, None, problem)

    def row(self) -> dict[str, Any]:
        fields = {name: value for name, value in vars(self).items() if name != "problem"}
        return {**fields, "message": str(self.problem) if self.problem else None}


@cache
def load_suite(layer: str) -> list[dict[str, Any]]:
    """The layer's expectations. One that lists several `relations` stands for one on each."""
    suite = []
    for path in sorted((ROOT / "expectations" / layer).glob("*.yml")):
        for entry in read_project_yaml(path):
            relations = entry.get("relations") or [entry["relation"]]
            suite += [{**entry, "relation": relation} for relation in relations]
    return suite


class Guard:
    """Checks the relations of a database that is being built. Use it in a `with` block."""

    def __init__(
        self, connection: duckdb.DuckDBPyConnection, intake: Intake, idle_relations: Collection[str] = ()
    ) -> None:
        self._connection, self._intake, self._idle_relations = connection, intake, idle_relations
        self._cursors: list[duckdb.DuckDBPyConnection] = []

    def __enter__(self) -> "Guard":
        os.environ["GX_ANALYTICS_ENABLED"] = "false"
        import great_expectations as gx
        from great_expectations.data_context.types import base

        def connect() -> ConnectionWrapper:
            self._cursors.append(self._connection.cursor())
            return ConnectionWrapper(self._cursors[-1])

        config = base.DataContextConfig(
            store_backend_defaults=base.InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
            progress_bars=base.ProgressBarsConfig(globally=False),
            analytics_enabled=False,
        )
        context = gx.get_context(project_config=config, mode="ephemeral")
        options: Any = {"kwargs": {"creator": connect, "poolclass": sqlalchemy.StaticPool}}
        self._source = context.data_sources.add_sql(
            "draft", connection_string="duckdb:///:memory:", **options
        )
        sqlalchemy.event.listen(
            self._source.get_execution_engine().engine, "after_cursor_execute", _buffer_results
        )
        return self

    def __exit__(self, *exception: object) -> None:
        self._source.get_execution_engine().close()
        self._source.get_engine().dispose()
        for cursor in self._cursors:
            cursor.close()

    def check(self, layer: str) -> list[Check]:
        by_relation = defaultdict(list)
        for entry in load_suite(layer):
            if entry["relation"] not in self._idle_relations:
                by_relation[entry["relation"]].append(entry)
        return [check for entries in by_relation.values() for check in self._validate(layer, entries)]

    def _validate(self, layer: str, entries: list[dict[str, Any]]) -> Iterator[Check]:
        import great_expectations as gx

        relation = entries[0]["relation"]
        asset = self._source.add_query_asset(f"{layer}_{relation}", query=f"select * from {relation}")
        batch = asset.get_batch(asset.build_batch_request())
        suite = gx.ExpectationSuite(f"{layer}_{relation}", [_expectation(entry) for entry in entries])
        results = {
            result.expectation_config.meta["name"]: result
            for result in batch.validate(suite).results
            if result.expectation_config
        }
        # Great Expectations writes out all its assets whenever one is added.
        self._source.delete_asset(asset.name)
        for entry in entries:
            result = results[entry["name"]]
            if not result.result or not result.expectation_config:
                # Great Expectations reports its own errors as failures, which would blame the user's data.
                cause = next(iter(result.exception_info.values()))["exception_message"]
                raise RuntimeError(f"The expectation {entry['name']} could not run: {cause}")
            count = result.result["observed_value" if "query" in entry else "unexpected_count"]
            yield self._result(
                layer, entry, result.expectation_config.type, 0 if result.success else count or 1
            )

    def _result(self, layer: str, entry: dict[str, Any], expectation: str, faults: int) -> Check:
        severity, problem = entry.get("severity", "error"), self._explain(entry) if faults else None
        return Check(
            layer,
            entry["name"],
            entry["relation"],
            expectation,
            severity,
            entry["rule"],
            not faults,
            faults,
            problem,
        )

    def _faults(self, entry: dict[str, Any]) -> duckdb.DuckDBPyRelation:
        return self._connection.sql(_faults_query(entry).replace("{batch}", entry["relation"]))

    def _explain(self, entry: dict[str, Any]) -> Problem:
        """Name the rows at fault. Great Expectations itself returns only the first 200."""
        faults = self._faults(entry).order("all").limit(_MOST_ROWS).to_arrow_table()
        record_ids = [
            record_id
            for column in _RECORD_COLUMNS
            if column in faults.column_names
            for record_id in faults[column].drop_null().to_pylist()
        ]
        details = faults["detail"].drop_null().unique().to_pylist() if "detail" in faults.column_names else []
        place = self._intake.name_records(record_ids)
        return Problem(place, entry["rule"], entry["mend"], first_few(details, _MOST_DETAILS))


def _buffer_results(connection: Any, cursor: Any, sql: str, values: Any, context: Any, many: bool) -> None:
    """Great Expectations reads results after releasing the connection, by when DuckDB has dropped them."""
    if cursor.description:
        context.cursor_fetch_strategy = FullyBufferedCursorFetchStrategy(
            cursor, cursor.description, cursor.fetchall()
        )


def _expectation(entry: dict[str, Any]) -> Any:
    from great_expectations import expectations

    from burdenhouse.warehouse.query_expectation import ExpectQueryToFindNoRows

    common = {"meta": {"name": entry["name"]}, "description": entry["rule"]}
    if "query" in entry:
        return ExpectQueryToFindNoRows(unexpected_rows_query=_faults_query(entry), **common)
    return expectations.ExpectColumnValuesToBeBetween(**entry["between"], **common)


def _faults_query(entry: dict[str, Any]) -> str:
    if "query" in entry:
        return f"with batch as (select * from {{batch}}) select * from ({entry['query']})"
    limits = entry["between"]
    column, below = limits["column"], "<=" if limits.get("strict_min") else "<"
    outside = (
        f"{column} {below} {limits.get('min_value', 'null')} or {column} > {limits.get('max_value', 'null')}"
    )
    return f"select record_id, concat('{column} is ', {column}) as detail from {{batch}} where {outside}"
